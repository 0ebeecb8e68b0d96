package org.jamesdnsbl.server.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the content checks on saved messages. */
@Command(
        name = "scan",
        description = {
            "Show the hosts and bad HTML tags in saved messages, one message to a file.",
            "Without --to, no configuration is read and no network is asked. Nothing is written.",
            "The exit status is 1 if a file could not be scanned; a refused message does not change it."
        })
public final class ScanCommand implements Callable<Integer> {
    /** So many messages may wait for DNS and spamd at once. */
    private static final int MAX_UNDER_WAY = 32;

    @Parameters(arity = "1..*", paramLabel = "FILE|DIR", description = "Messages, or folders to search at any depth.")
    private List<Path> paths;

    @Option(
            names = "--to",
            paramLabel = "RCPT",
            description =
                    "Judge by this recipient's content settings, asking its lists, spamd and Rspamd as the server would.")
    private @Nullable String recipient;

    @Option(names = "--json", description = "Print one line of JSON for each file.")
    private boolean json;

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    private final List<String> failures = new ArrayList<>();

    @Override
    public Integer call() {
        if (recipient == null) {
            scanAll(file -> completedFuture(ScannedFile.read(file, ContentSettings.BUILT_IN)), 1);
        } else {
            Address address = Address.of(recipient);
            if (address.local().isEmpty() || address.domain().isEmpty()) {
                throw new ParameterException(
                        spec.commandLine(),
                        "--to: found \"" + Printable.line(recipient)
                                + "\", expected an address such as bob@example.com");
            }
            try (RecipientScanner scanner = new RecipientScanner(places, address)) {
                scanAll(scanner::scan, MAX_UNDER_WAY);
            }
        }
        failures.forEach(spec.commandLine().getErr()::println);
        return failures.isEmpty() ? 0 : 1;
    }

    private void scanAll(Function<Path, CompletableFuture<ScannedFile>> scanner, int atOnce) {
        List<Path> files =
                paths.stream().flatMap(path -> filesIn(path).stream()).toList();
        Deque<CompletableFuture<ScannedFile>> underWay = new ArrayDeque<>();
        try (ScanProgress progress = ScanProgress.onConsole(spec.commandLine(), files.size())) {
            for (int next = 0; (next < files.size() || !underWay.isEmpty()) && progress.hasReader(); ) {
                if (next < files.size() && underWay.size() < atOnce) {
                    underWay.add(completedFuture(files.get(next++)).thenCompose(scanner));
                } else {
                    progress.done(linesOf(underWay.remove()));
                }
            }
        }
    }

    private List<String> linesOf(CompletableFuture<ScannedFile> scan) {
        try {
            return json ? List.of(scan.join().toJson()) : scan.join().toText();
        } catch (CompletionException e) {
            if (!(e.getCause() instanceof UserException failure)) {
                throw e;
            }
            failures.add(failure.getMessage());
            return List.of();
        }
    }

    /** In the order of their names. One folder that cannot be read does not stop the others. */
    private List<Path> filesIn(Path path) {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        List<Path> files = new ArrayList<>();
        try {
            Files.walkFileTree(
                    path, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            // A pipe or a device that merely lies in the folder might never end.
                            if (!attributes.isOther()) {
                                files.add(file);
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFileFailed(Path file, IOException cause) {
                            if (!(cause instanceof FileSystemLoopException)) {
                                failures.add(UserException.cannot("read", file, cause)
                                        .getMessage());
                            }
                            return FileVisitResult.CONTINUE;
                        }
                    });
        } catch (IOException e) {
            failures.add(UserException.cannot("read", path, e).getMessage());
        }
        Collections.sort(files);
        return files;
    }
}
