package org.jamesdnsbl.server.cli;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.BackupMx;
import org.jamesdnsbl.server.doctor.ServerUser;
import org.jamesdnsbl.server.log.LogSetup;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = "Run the backup MX in the foreground. The log goes to stderr; SIGTERM stops it cleanly.")
final class ServeCommand implements Callable<Integer> {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "-d",
            paramLabel = "N",
            description = "Log level: 0 warnings, 1 decisions too (the default), 2 details, 3 James's notes as well.")
    private int logLevel = 1;

    @Option(
            names = "-t",
            paramLabel = "SECONDS",
            description = "How long a client may be silent. Overrides smtp.idle_timeout.")
    private @Nullable Integer idleSeconds;

    @Override
    public Integer call() throws InterruptedException {
        if (logLevel < 0 || (idleSeconds != null && idleSeconds < 1)) {
            throw new ParameterException(spec.commandLine(), "-d takes 0 or more, and -t takes 1 or more");
        }
        Settings settings = places.settings();
        if (idleSeconds != null) {
            settings = settings.with(Setting.SMTP_IDLE_TIMEOUT, Duration.ofSeconds(idleSeconds));
        }
        LogSetup.forServer(logLevel);
        // The hook comes first, because the port opens before start-up ends.
        CompletableFuture<Optional<BackupMx>> started = new CompletableFuture<>();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> started.join().ifPresent(ServeCommand::stop), "dnsbl-stop"));
        try {
            started.complete(Optional.of(BackupMx.start(places.folders(), settings)));
        } catch (UserException e) {
            throw withItsLikelyCause(e);
        } finally {
            started.complete(Optional.empty());
            LogSetup.flush();
        }
        new CountDownLatch(1).await();
        return 0;
    }

    private UserException withItsLikelyCause(UserException failure) {
        return new ServerUser(places.folders().data())
                .lockedOut()
                .map(cause -> new UserException(
                        failure.getMessage() + "\n" + cause.finding() + "; " + cause.remedy(), failure))
                .orElse(failure);
    }

    private static void stop(BackupMx server) {
        server.close();
        LoggerFactory.getLogger(ServeCommand.class).info("stopped");
        LogSetup.flush();
        // Java would otherwise report a clean stop by SIGTERM as status 143.
        Runtime.getRuntime().halt(0);
    }
}
