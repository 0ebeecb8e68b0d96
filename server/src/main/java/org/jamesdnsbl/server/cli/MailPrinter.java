package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;

/** How the {@code queue} and {@code held} commands print mail. */
record MailPrinter(Shelf shelf, PrintWriter out) {
    void json(ListedMail mail) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", mail.id());
        fields.put("from", mail.from());
        fields.put("to", mail.to());
        fields.put("size", mail.size());
        fields.put("arrived", seconds(mail.arrived()));
        if (shelf == Shelf.HELD) {
            fields.put("held", seconds(mail.due()));
        } else {
            fields.put("next_try", seconds(mail.due()));
            fields.put("destinations", mail.lanes());
        }
        fields.put("reason", mail.reason());
        fields.put("subject", mail.subject());
        fields.put("header_from", mail.headerFrom());
        fields.put(
                "customers",
                mail.customers().stream()
                        .filter(customer -> !customer.isNone())
                        .map(String::valueOf)
                        .toList());
        out.print(Json.of(fields) + "\n");
    }

    void text(ListedMail mail) {
        List<String> lines = new ArrayList<>();
        lines.add(Printable.line(
                mail.id() + "  " + seconds(mail.arrived()) + "  " + mail.size() + " bytes  from " + mail.from()));
        mail.to().forEach(recipient -> lines.add(Printable.line("to " + recipient)));
        if (!mail.subject().isEmpty()) {
            // It has no control characters, and must stay readable in any script.
            lines.add("subject: " + mail.subject());
        }
        if (shelf == Shelf.WAITING) {
            lines.add(Printable.line("in " + String.join(", ", mail.lanes()) + "; next try " + seconds(mail.due())));
        }
        if (!mail.reason().isEmpty()) {
            lines.add(Printable.line(mail.reason()));
        }
        out.print(String.join("\n    ", lines) + "\n");
    }

    void message(MessageBytes body) throws IOException {
        try (InputStream message = body.open()) {
            if (Terminals.isStdout()) {
                printHarmless(new InputStreamReader(message, UTF_8));
            } else {
                message.transferTo(System.out);
                if (System.out.checkError()) {
                    throw new IOException("the output was cut short");
                }
            }
        }
    }

    /** Mail is often hostile, and a terminal obeys the control characters in it. */
    private void printHarmless(Reader message) throws IOException {
        for (int c = message.read(); c >= 0; c = message.read()) {
            if (c != '\r') {
                out.write(Character.isISOControl(c) && c != '\n' && c != '\t' ? '?' : c);
            }
        }
        out.flush();
    }

    private static Instant seconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }
}
