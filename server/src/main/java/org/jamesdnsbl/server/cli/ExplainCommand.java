package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.time.Clock;
import java.util.List;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Explanation;
import org.jamesdnsbl.core.decision.Informants;
import org.jamesdnsbl.core.decision.Procedure;
import org.jamesdnsbl.core.decision.Question;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.state.State;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "explain",
        description = "Show each step of the decision on one recipient, with the file and line that decided it.",
        footer = "%nExample: dnsbl explain ann@example.org bob@shop.example --client 192.0.2.9")
final class ExplainCommand implements Runnable {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "FROM", description = "The envelope sender; <> for a bounce.")
    private String from;

    @Parameters(index = "1", paramLabel = "TO", description = "The recipient.")
    private String to;

    @Option(
            names = "--client",
            paramLabel = "IP",
            description = "Really ask the lists about this address, and the primary about the recipient.")
    private @Nullable String client;

    @Option(names = "--helo", paramLabel = "NAME", description = "The name that the client gave in HELO, for SPF.")
    private String helo = "";

    @Option(names = "--login", paramLabel = "NAME", description = "As if the client had logged in. Nothing is counted.")
    private @Nullable String login;

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Override
    public void run() {
        Question question;
        try {
            question = Question.parse(from, to, client, login).withHelo(helo);
        } catch (UserException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage());
        }
        Settings settings = places.settings();
        Policy policy = PolicyLoader.load(places.folders()).policy();
        Clock clock = Clock.systemUTC();
        try (Informants informants =
                new Informants(settings, State.readOnly(places.folders(), settings, clock), clock)) {
            Assessment assessment = question.assessment(policy, settings);
            policy.select(question.sender(), assessment.recipient())
                    .context()
                    .autoWhite()
                    .ifPresent(rule -> informants.autoWhite().use(List.of(rule)));
            Explanation explanation = Explanation.of(new Procedure(informants, settings.hostname()), assessment)
                    .join();
            PrintWriter out = spec.commandLine().getOut();
            out.print(json ? Json.of(explanation.toJson()) + "\n" : explanation.toText());
            out.flush();
        }
    }
}
