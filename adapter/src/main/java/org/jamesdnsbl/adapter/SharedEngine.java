package org.jamesdnsbl.adapter;

import java.io.FileNotFoundException;
import java.nio.file.Files;
import java.time.Clock;
import javax.annotation.PreDestroy;
import javax.inject.Inject;
import javax.inject.Singleton;
import org.apache.james.filesystem.api.FileSystem;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;

/** The engine that all hooks, matchers, mailets and routes of one James share. */
@Singleton
@FitsJames
public final class SharedEngine {
    private final Engine engine;

    /** In a stock James: configuration in {@code conf}, state in {@code var/dnsbl}. */
    @Inject
    SharedEngine(FileSystem files) throws FileNotFoundException {
        Folders folders = new Folders(
                files.getFile(FileSystem.FILE_PROTOCOL_AND_CONF).toPath(),
                files.getFile(FileSystem.FILE_PROTOCOL_AND_VAR + "dnsbl").toPath());
        if (!Files.exists(folders.policyFile())) {
            throw new UserException(
                    folders.policyFile().toAbsolutePath() + " is missing: put dnsbl.conf in James's conf folder");
        }
        engine = Engine.insideJames(
                folders, Settings.load(folders.conf().resolve("dnsbl.properties")), Clock.systemUTC());
        engine.start();
    }

    /** In the standalone server, which starts and closes the engine itself. */
    public SharedEngine(Engine engine) {
        this.engine = engine;
    }

    public Engine get() {
        return engine;
    }

    @PreDestroy
    public void close() {
        engine.close();
    }
}
