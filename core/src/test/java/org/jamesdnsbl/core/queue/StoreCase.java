package org.jamesdnsbl.core.queue;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty store. */
abstract class StoreCase {
    StoreLab lab;

    @BeforeEach
    void open(@TempDir Path folder) {
        lab = new StoreLab(folder);
    }

    @AfterEach
    void close() {
        lab.close();
    }
}
