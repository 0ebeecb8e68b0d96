package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.backup.Backup;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl backup}. */
@Command(name = "backup", description = "Copy the configuration and all data, whether or not the server runs.")
public final class BackupCommand implements Runnable {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "Gets the folders conf and data, from which a server starts.")
    private Path target = Path.of("");

    @Override
    public void run() {
        Folders folders = places.folders();
        if (!Files.exists(folders.policyFile())) {
            throw new UserException(folders.conf() + ": found no dnsbl.conf to back up; check --conf-dir");
        }
        DataFolder.require(folders.data());
        Backup backup = Backup.make(folders, target);
        PrintWriter err = spec.commandLine().getErr();
        backup.warnings().forEach(warning -> err.println("warning: " + warning));
        try {
            PolicyLoader.load(backup.copy());
        } catch (UserException e) {
            // As when it includes a file from outside its folder. The mail is saved all the same.
            err.println("warning: the copy's configuration does not load: " + e.getMessage());
        }
        spec.commandLine()
                .getOut()
                .println(backup.files() + " files, " + (backup.bytes() + 1023) / 1024 + " KB, copied to "
                        + backup.copy().conf() + " and " + backup.copy().data());
    }
}
