package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Keys;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Writes a first configuration, and says what is left to do. */
@Command(
        name = "init",
        description = {
            "Write a first configuration into the folder of --conf-dir, and print the steps of going live.",
            "No file is overwritten. Example:",
            "  dnsbl init --domain example.com --primary mail.example.com --conf-dir conf"
        })
public final class InitCommand implements Runnable {
    private static final int MX_PREFERENCE = 50;
    private static final Path PACKAGED_FOLDER = Path.of("/etc/dnsbl");

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--domain",
            required = true,
            split = ",",
            paramLabel = "DOMAIN",
            description = "A domain to be backup MX for. May be repeated.")
    private List<String> domainWords;

    @Option(
            names = "--primary",
            required = true,
            split = ",",
            paramLabel = "HOST[:PORT]",
            description = "The server that gets the domains' mail. May be repeated; they are tried in order.")
    private List<String> primaryWords;

    @Option(
            names = "--hostname",
            paramLabel = "NAME",
            description = "This server's name in DNS, for a new server.properties. Default: the machine's.")
    private @Nullable String hostnameWord;

    @Override
    public void run() {
        List<String> domains = domainWords.stream()
                .map(word -> domain("--domain", word))
                .distinct()
                .toList();
        List<Endpoint> primaries = primaryWords.stream().map(this::primary).toList();
        if (domains.isEmpty() || primaries.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "--domain and --primary each need a value");
        }
        Path folder = places.folders().conf();
        Path policyFile = places.folders().policyFile();
        if (Files.exists(policyFile, LinkOption.NOFOLLOW_LINKS)) {
            throw new UserException(policyFile + " exists, and init overwrites nothing. Edit it, or name a new folder"
                    + " with --conf-dir DIR, and give the same option to serve");
        }
        Path settingsFile = folder.resolve("server.properties");
        boolean keepSettings = Files.exists(settingsFile, LinkOption.NOFOLLOW_LINKS);
        String hostname = hostnameWord == null || keepSettings
                ? places.settings().hostname()
                : domain("--hostname", hostnameWord);

        PrintWriter out = spec.commandLine().getOut();
        if (keepSettings) {
            out.println("Kept " + settingsFile + ", by which this server is " + hostname);
        } else {
            create(settingsFile, FirstConfiguration.settings(hostname, domains.get(0)));
        }
        create(policyFile, FirstConfiguration.policy(domains, primaries));
        printNextSteps(folder, domains, hostname);
    }

    /** docs/running.md quotes these, and a test holds the two together. */
    private void printNextSteps(Path folder, List<String> domains, String hostname) {
        boolean packaged = folder.equals(PACKAGED_FOLDER);
        String option = packaged ? "" : " --conf-dir " + shellWord(folder.toString());
        String doctor = (packaged ? "sudo -u dnsbl " : "") + "dnsbl doctor" + option;
        PrintWriter out = spec.commandLine().getOut();
        out.println();
        out.println("To go live:");
        out.println("1. In server.properties, check hostname, and set smtp.listen = 0.0.0.0:25");
        if (!hostname.contains(".")) {
            out.println("   " + hostname + " is no full name: put the real one there, and in the MX record.");
        }
        out.println("2. Have the primary exempt this host from its SPF checks, DNS lists and greylisting.");
        out.println("3. Look for faults:  " + doctor);
        out.println(
                "4. Start the server:  " + (packaged ? "sudo systemctl enable --now dnsbl" : "dnsbl serve" + option));
        out.println("5. Add the MX record, with a higher number than the primary's:");
        domains.forEach(domain -> out.println("     " + domain + ". IN MX " + MX_PREFERENCE + " " + hostname + "."));
        out.println("6. Look for faults again:  " + doctor);
    }

    private static String shellWord(String text) {
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    private String domain(String option, String word) {
        return Keys.domain(word).orElseThrow(() -> wrong(option, word, "a domain name such as example.com"));
    }

    private Endpoint primary(String word) {
        try {
            return Endpoint.parse(word, Endpoint.SMTP_PORT);
        } catch (IllegalArgumentException e) {
            throw wrong("--primary", word, String.valueOf(e.getMessage()));
        }
    }

    private ParameterException wrong(String option, String word, String expected) {
        return new ParameterException(
                spec.commandLine(), option + ": found " + Mistakes.quote(word) + ", expected " + expected);
    }

    private void create(Path file, String text) {
        try {
            Path folder = places.folders().conf();
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw UserException.cannot("write", file, e);
        }
        spec.commandLine().getOut().println("Wrote " + file);
    }
}
