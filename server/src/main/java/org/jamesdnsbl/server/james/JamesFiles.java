package org.jamesdnsbl.server.james;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import org.apache.james.filesystem.api.FileSystem;
import org.jamesdnsbl.core.settings.Folders;

/** James's file URLs: {@code file://var/} is the data folder, and all else lies in the configuration folder. */
record JamesFiles(Folders folders) implements FileSystem {
    @Override
    public File getFile(String url) throws FileNotFoundException {
        if (url.startsWith(FILE_PROTOCOL_AND_VAR)) {
            return folders.data()
                    .resolve(url.substring(FILE_PROTOCOL_AND_VAR.length()))
                    .toFile();
        } else if (url.startsWith(FILE_PROTOCOL)) {
            String prefix = url.startsWith(FILE_PROTOCOL_AND_CONF) ? FILE_PROTOCOL_AND_CONF : FILE_PROTOCOL;
            return folders.conf().resolve(url.substring(prefix.length())).toFile();
        }
        throw new FileNotFoundException(url + " does not begin with " + FILE_PROTOCOL);
    }

    @Override
    public InputStream getResource(String url) throws IOException {
        return Files.newInputStream(getFile(url).toPath());
    }

    @Override
    public File getBasedir() {
        return folders.conf().toFile();
    }
}
