package org.jamesdnsbl.core.settings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.support.UserException;

/** Where the configuration is read, and where state is kept. */
public record Folders(Path conf, Path data) {
    public Path policyFile() {
        return conf.resolve("dnsbl.conf");
    }

    /** Makes the data folder if need be, and fails with one clear line if it cannot be written. */
    public Path writableData() {
        try {
            Files.createDirectories(data);
            Files.delete(Files.createTempFile(data, ".probe", ""));
            return data;
        } catch (IOException e) {
            throw UserException.cannot("write to the data folder", data, e);
        }
    }
}
