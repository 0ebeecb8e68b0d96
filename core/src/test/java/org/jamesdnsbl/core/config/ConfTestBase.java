package org.jamesdnsbl.core.config;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty configuration folder. */
public abstract class ConfTestBase {
    protected Conf conf;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        conf = new Conf(folder);
    }
}
