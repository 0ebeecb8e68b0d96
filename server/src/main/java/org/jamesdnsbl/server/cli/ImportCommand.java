package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.server.postfix.PostfixImport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl import}. */
@Command(name = "import", description = "Write a configuration from that of another mail server.")
public final class ImportCommand {
    private static final Duration DNS_TIMEOUT = Duration.ofSeconds(5);
    private static final int DNS_PORT = 53;

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(
            name = "postfix",
            description = "Read a backup MX's main.cf and the text of its tables, write into the folder of --conf-dir,"
                    + " and print what was not carried over. No file is overwritten.")
    void postfix(
            @Parameters(paramLabel = "DIR", description = "The folder with main.cf, such as /etc/postfix.") Path folder,
            @Option(
                            names = "--dns",
                            paramLabel = "IP[:PORT]",
                            description = "A resolver, for the primaries that Postfix finds by MX. Default: ask none.")
                    @Nullable
                    String resolver,
            @Option(
                            names = "--primary",
                            split = ",",
                            paramLabel = "HOST[:PORT]",
                            description = "The primary of each domain for which no other is found.")
                    @Nullable
                    List<String> primaryWords) {
        List<Endpoint> primaries = Objects.requireNonNullElse(primaryWords, List.<String>of()).stream()
                .map(word -> endpoint("--primary", word, Endpoint.SMTP_PORT))
                .toList();
        PostfixImport imported;
        if (resolver == null) {
            imported = PostfixImport.of(folder, Optional.empty(), primaries);
        } else {
            Endpoint server = endpoint("--dns", resolver, DNS_PORT);
            InetSocketAddress address = new InetSocketAddress(
                    server.literal().orElseThrow(() -> wrong("--dns", resolver, "an IP address")), server.port());
            try (NetworkDns dns = new NetworkDns(List.of(address), DNS_TIMEOUT)) {
                imported = PostfixImport.of(folder, Optional.of(dns), primaries);
            }
        }
        write(imported);
        report(imported);
    }

    private void write(PostfixImport imported) {
        Path conf = places.folders().conf();
        for (String name : imported.policyFiles().keySet()) {
            if (Files.exists(conf.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new UserException(conf.resolve(name)
                        + " exists, and import overwrites nothing. Name a new folder with --conf-dir DIR");
            }
        }
        Path settings = conf.resolve("server.properties");
        if (Files.exists(settings, LinkOption.NOFOLLOW_LINKS)) {
            out().println("Kept " + settings + ". Put these lines there yourself:");
            imported.settings().forEach(line -> out().println("  " + line));
        } else {
            create(settings, """
                    # Imported from Postfix. A change to this file needs a restart.

                    # To take mail from the Internet, once Postfix has left the port: smtp.listen = 0.0.0.0:25
                    smtp.listen = 127.0.0.1:2525

                    %s
                    """.formatted(String.join("\n", imported.settings())));
        }
        imported.policyFiles().forEach((name, text) -> create(conf.resolve(name), text));
    }

    private void report(PostfixImport imported) {
        Path conf = places.folders().conf();
        LoadedPolicy loaded = PolicyLoader.load(conf);
        int customers = loaded.policy().customers().size();
        out().println("Wrote " + conf + ", with " + customers + (customers == 1 ? " customer" : " customers"));
        if (!imported.omissions().isEmpty()) {
            out().println("\nNot carried over, or not exactly:");
            imported.omissions().forEach(line -> out().println("  " + line));
        }
        out().println("\nCompare some answers with Postfix's:  dnsbl explain FROM TO --conf-dir " + conf);
        loaded.warnings().forEach(spec.commandLine().getErr()::println);
        if (!loaded.errors().isEmpty()) {
            throw new UserException(String.join("\n", loaded.errors()));
        }
    }

    private static void create(Path file, String text) {
        try {
            Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw UserException.cannot("write", file, e);
        }
    }

    private Endpoint endpoint(String option, String word, int defaultPort) {
        try {
            return Endpoint.parse(word, defaultPort);
        } catch (IllegalArgumentException e) {
            throw wrong(option, word, String.valueOf(e.getMessage()));
        }
    }

    private ParameterException wrong(String option, String word, String expected) {
        return new ParameterException(
                spec.commandLine(), option + ": found " + Mistakes.quote(word) + ", expected " + expected);
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }
}
