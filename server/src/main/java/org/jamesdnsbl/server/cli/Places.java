package org.jamesdnsbl.server.cli;

import java.nio.file.Path;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The two folders that every subcommand takes. The launcher supplies their defaults. */
public final class Places {
    @Option(
            names = "--conf-dir",
            paramLabel = "DIR",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Folder with dnsbl.conf and server.properties. Default: ${DEFAULT-VALUE}")
    private Path conf = Path.of(System.getProperty("dnsbl.conf-dir", "/etc/dnsbl"));

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Folder for the queue and other state. Default: ${DEFAULT-VALUE}")
    private Path data = Path.of(System.getProperty("dnsbl.data-dir", "/var/lib/dnsbl"));

    public Folders folders() {
        return new Folders(conf, data);
    }

    public Settings settings() {
        return Settings.load(conf.resolve("server.properties"));
    }
}
