package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.config.CustomerFiles;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.CustomerProfile;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Usage;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.syntax.Keys;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.tokens.TokenFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl customer}. */
@Command(name = "customer", description = "Add, remove and list customers. A running server notices within 5 seconds.")
public final class CustomerCommand {
    private static final String NAME_HELP = "Letters, digits, - and _. It names the context and customers/NAME.conf.";
    private static final int MAX_DOMAINS_SHOWN = 10;

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(
            name = "add",
            description = "Write customers/NAME.conf, if the result loads and takes no other customer's route.")
    void add(
            @Parameters(paramLabel = "NAME", description = NAME_HELP) String name,
            @Option(
                            names = "--domain",
                            required = true,
                            arity = "1..*",
                            split = ",",
                            paramLabel = "DOMAIN",
                            description = "The domains to be backup MX for; .example.com for its subdomains.")
                    List<String> domains,
            @Option(
                            names = "--primary",
                            required = true,
                            split = ",",
                            paramLabel = "HOST[:PORT]",
                            description = "The server that gets their mail. May be repeated; they are tried in order.")
                    List<String> primaries) {
        if (domains.isEmpty() || primaries.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "--domain and --primary each need a value");
        }
        CustomerFiles files = new CustomerFiles(places.folders());
        List<String> warnings = files.add(
                name(name),
                domains.stream().map(this::domain).distinct().toList(),
                primaries.stream().map(this::primary).distinct().toList());
        warnings.forEach(spec.commandLine().getErr()::println);
        out().println("Wrote " + files.fileOf(name(name)));
    }

    @Command(
            name = "remove",
            description =
                    "Remove customers/NAME.conf. Mail that waits for the customer is held until its route returns.")
    void remove(@Parameters(paramLabel = "NAME", description = NAME_HELP) String name) {
        CustomerFiles files = new CustomerFiles(places.folders());
        Map<Customer, Usage> usage = usage();
        // Any file may be removed, also one that was named by hand.
        String own = name.matches("[^./][^/]*") && Files.exists(files.fileOf(name)) ? name : name(name);
        List<String> gone = files.remove(own);
        out().println("Removed " + Printable.line(files.fileOf(own).toString()));
        // Or a later customer of the same name would be open to this one.
        TokenFile tokens = new TokenFile(places.folders().data());
        for (String context : gone) {
            if (tokens.remove(context)) {
                out().println("Removed the token of " + context);
            }
        }
        long waiting = gone.stream()
                .map(Customer::new)
                .mapToLong(customer -> usage.getOrDefault(customer, Usage.NONE).waiting())
                .sum();
        if (waiting > 0) {
            out().println("Its waiting mail (" + waiting + ") is held until its route returns; see: dnsbl held list");
        }
    }

    @Command(name = "list", description = "Show each customer's domains, primaries, and waiting and held mail.")
    void list(@Option(names = "--json", description = "One JSON object a line.") boolean json) {
        LoadedPolicy loaded = PolicyLoader.load(places.folders());
        Map<Customer, Usage> usage = usage();
        loaded.policy().customers().forEach((customer, profile) -> {
            Usage mail = usage.getOrDefault(customer, Usage.NONE);
            out().print((json ? json(profile, mail) : text(profile, mail)) + "\n");
        });
        out().flush();
        loaded.errors().forEach(spec.commandLine().getErr()::println);
    }

    private static String json(CustomerProfile profile, Usage mail) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", profile.customer().name());
        fields.put("domains", profile.domains());
        fields.put("primaries", profile.primaries());
        fields.put("waiting", mail.waiting());
        fields.put("waiting_bytes", mail.waitingBytes());
        fields.put("held", mail.held());
        fields.put("held_bytes", mail.heldBytes());
        fields.put("file", profile.route().position().file());
        return Json.of(fields);
    }

    private static String text(CustomerProfile profile, Usage mail) {
        List<String> domains = profile.domains();
        int more = domains.size() - MAX_DOMAINS_SHOWN;
        return profile.customer() + "  " + mail.waiting() + " waiting, " + mail.held() + " held  "
                + (domains.isEmpty()
                        ? "no route"
                        : String.join(" ", more > 0 ? domains.subList(0, MAX_DOMAINS_SHOWN) : domains))
                + (more > 0 ? " and " + more + " more" : "") + " -> "
                + profile.primaries().stream().map(Endpoint::toString).collect(Collectors.joining(" "));
    }

    private Map<Customer, Usage> usage() {
        return QueueAdmin.open(places.folders().data(), Clock.systemUTC())
                .map(admin -> {
                    try (admin) {
                        return admin.usage();
                    }
                })
                .orElse(Map.of());
    }

    private String name(String word) {
        if (!word.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,99}")) {
            throw wrong("NAME", word, "letters, digits, - and _, such as " + CustomerFiles.nameFor(word));
        }
        return word.toLowerCase(Locale.ROOT);
    }

    private String domain(String word) {
        return Keys.address(word.strip())
                .filter(key -> key.matches("\\.?([^.@\\[]+\\.)+[^.@]*[a-z][^.@]*"))
                .orElseThrow(() -> wrong("--domain", word, "a domain such as example.com, or .example.com"));
    }

    private Endpoint primary(String word) {
        try {
            return Endpoint.parse(word.strip(), Endpoint.SMTP_PORT);
        } catch (IllegalArgumentException e) {
            throw wrong("--primary", word, String.valueOf(e.getMessage()));
        }
    }

    private ParameterException wrong(String what, String word, String expected) {
        return new ParameterException(
                spec.commandLine(), what + ": found " + Mistakes.quote(word) + ", expected " + expected);
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }
}
