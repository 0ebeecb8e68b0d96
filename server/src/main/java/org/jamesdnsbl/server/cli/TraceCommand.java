package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.history.History;
import org.jamesdnsbl.core.history.HistoryEvent;
import org.jamesdnsbl.core.history.HistoryLimits;
import org.jamesdnsbl.core.history.HistoryQuery;
import org.jamesdnsbl.core.history.HistoryReader;
import org.jamesdnsbl.core.history.HistoryRow;
import org.jamesdnsbl.core.history.MailState;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.settings.Values;
import org.jamesdnsbl.core.support.Json;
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

/** {@code dnsbl trace}. */
@Command(
        name = "trace",
        description = "Where is that mail? Search the history, newest first, whether or not the server runs.")
final class TraceCommand implements Runnable {
    private static final int ROWS_PER_READ = 500;
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss").withZone(ZoneId.systemDefault());

    @Parameters(
            paramLabel = "WORD",
            description = "An address or domain, of the envelope or of From; a queue id or Message-ID;"
                    + " a client's address; a word of the subject or of the sender's name. All must match.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--since", paramLabel = "AGE", description = "No older than this, such as 2h or 7d.")
    private @Nullable String since;

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "refused, deferred, abandoned, waiting, delivered, bounced, held or deleted.")
    private @Nullable String state;

    @Option(names = "--limit", paramLabel = "N", description = "Stop after this many rows. Default: all.")
    private long limit = Long.MAX_VALUE;

    @Option(names = "--json", description = "One JSON object a line.")
    private boolean json;

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        HistoryQuery query = query();
        Settings settings = places.settings();
        if (HistoryLimits.of(settings).isOff()) {
            spec.commandLine().getErr().println("dnsbl: the history is off; see history.keep and history.max_size");
            return;
        }
        Path data = DataFolder.require(places.folders().data());
        catchUp(data, settings);
        long shown = HistoryReader.open(data)
                .map(reader -> {
                    try (reader) {
                        return print(reader, query);
                    }
                })
                .orElse(0L);
        if (shown == 0 && !json) {
            spec.commandLine().getErr().println("nothing in the history matches");
        }
    }

    private HistoryQuery query() {
        try {
            HistoryQuery query = HistoryQuery.of(String.join(" ", words));
            if (limit < 0) {
                throw new IllegalArgumentException("--limit: found " + limit + ", expected a number of rows");
            }
            if (state != null) {
                String unknown = "--state: found \"" + Printable.line(state) + "\", expected one of "
                        + String.join(", ", MailState.words());
                query = query.in(MailState.named(state).orElseThrow(() -> new IllegalArgumentException(unknown)));
            }
            return since == null ? query : query.since(Instant.now().minus(age(since)));
        } catch (UserException | IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private static Duration age(String text) {
        try {
            return Values.duration(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--since: found \"" + Printable.line(text) + "\", expected an age such as 2h or 7d", e);
        }
    }

    /** A server that was killed has left the queue's last moves untold. */
    private void catchUp(Path data, Settings settings) {
        if (!Files.isWritable(data)) {
            return;
        }
        List<History> opened = new ArrayList<>();
        try {
            Optional<QueueAdmin> queue = QueueAdmin.open(data, Clock.systemUTC());
            if (queue.isPresent()) {
                try (QueueAdmin admin = queue.get()) {
                    admin.reportUnlessServed(() -> {
                        opened.add(History.forCommand(places.folders(), settings));
                        return opened.get(0);
                    });
                }
            }
        } catch (UserException e) {
            spec.commandLine().getErr().println("warning: the last events may be missing: " + e.getMessage());
        } finally {
            opened.forEach(History::close);
        }
    }

    private long print(HistoryReader reader, HistoryQuery query) {
        PrintWriter out = spec.commandLine().getOut();
        long shown = 0;
        for (long before = Long.MAX_VALUE; shown < limit && !out.checkError(); ) {
            List<HistoryRow> rows =
                    reader.page(query.before(before), (int) Math.min(ROWS_PER_READ, limit - shown), PATIENCE);
            for (HistoryRow row : rows) {
                out.print(json ? Json.of(row.toJson()) + "\n" : text(row));
                before = row.cursor();
            }
            shown += rows.size();
            if (rows.size() < ROWS_PER_READ) {
                break;
            }
        }
        out.flush();
        return shown;
    }

    private static String text(HistoryRow row) {
        StringBuilder text = new StringBuilder("%s  %-9s  %s  %s -> %s\n"
                .formatted(
                        TIME.format(row.time()),
                        row.state().word(),
                        Printable.line(row.id()),
                        HistoryRow.shown(row.from()),
                        HistoryRow.shown(row.to())));
        field(text, "From", row.headerFrom());
        field(text, "Subject", row.subject());
        field(text, "Client", row.client());
        for (HistoryEvent event : row.events()) {
            text.append("    ")
                    .append(TIME.format(Instant.ofEpochMilli(event.time())))
                    .append("  ")
                    .append(event.text());
            if (!event.place().isEmpty()) {
                text.append(" (").append(event.place()).append(')');
            }
            if (event.count() > 1) {
                text.append(" (")
                        .append(event.count())
                        .append(" times, until ")
                        .append(TIME.format(Instant.ofEpochMilli(event.last())))
                        .append(')');
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static void field(StringBuilder text, String name, String value) {
        if (!value.isEmpty()) {
            text.append("    ").append(name).append(": ").append(value).append('\n');
        }
    }
}
