package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl held}. */
@Command(name = "held", description = "Inspect, release or delete held mail, whether or not the server runs.")
public final class HeldCommand {

    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(name = "list", description = "Show held mail, oldest first, and why it is held.")
    void list(
            @Mixin MailSelection selection,
            @Option(names = "--json", description = "One JSON object a line.") boolean json) {
        shelf().list(selection.filter(), json);
    }

    @Command(name = "show", description = "Print a held message. To a file or a pipe it goes byte for byte.")
    void show(@Parameters(paramLabel = "ID", description = "A queue id, as \"list\" shows it.") String id) {
        try (QueueAdmin admin = shelf().open().orElseThrow(() -> shelf().notFound(id));
                InputStream message = admin.heldBody(id)
                        .orElseThrow(() -> shelf().notFound(id))
                        .open()) {
            if (Terminals.isStdout()) {
                printHarmless(new InputStreamReader(message, UTF_8));
            } else {
                message.transferTo(System.out);
                if (System.out.checkError()) {
                    throw new IOException("the output was cut short");
                }
            }
        } catch (IOException e) {
            throw new UserException("cannot show " + Printable.line(id) + ": " + Failures.describe(e), e);
        }
    }

    /** Held mail is often hostile, and a terminal obeys the control characters in it. */
    private void printHarmless(Reader message) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        for (int c = message.read(); c >= 0; c = message.read()) {
            if (c != '\r') {
                out.write(Character.isISOControl(c) && c != '\n' && c != '\t' ? '?' : c);
            }
        }
        out.flush();
    }

    @Command(name = "release", description = "Send held mail to its recipients, with no further check.")
    void release(@Mixin MailSelection selection, @Option(names = "--all", description = "All held mail.") boolean all) {
        MailFilter filter = selection.explicitFilter(all);
        shelf().change(filter, "released", admin -> admin.release(filter));
    }

    @Command(name = "delete", description = "Delete held mail for good. Its sender is not told.")
    void delete(@Mixin MailSelection selection, @Option(names = "--all", description = "All held mail.") boolean all) {
        shelf().delete(selection.explicitFilter(all));
    }

    private MailShelf shelf() {
        return new MailShelf(QueueAdmin.Shelf.HELD, places, spec);
    }
}
