package org.jamesdnsbl.server.cli;

import java.nio.file.Path;
import java.util.List;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dnsbl queue}. */
@Command(name = "queue", description = "List, read, retry or delete waiting mail, whether or not the server runs.")
public final class QueueCommand {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Command(name = "list", description = "Show waiting mail, oldest first, and why it waits.")
    void list(
            @Mixin MailSelection selection,
            @Option(names = "--json", description = "One JSON object a line.") boolean json) {
        shelf().list(selection.filter(), json);
    }

    @Command(name = "show", description = "Print one waiting message. To a file or a pipe it goes byte for byte.")
    void show(@Mixin MailSelection selection) {
        shelf().show(selection.someFilter());
    }

    @Command(
            name = "export",
            description = "Copy waiting mail to a Maildir: all of it, unless ids or filters are given.")
    void export(
            @Parameters(index = "0", paramLabel = "DIR", description = "The Maildir, made if need be.") Path folder,
            @Parameters(index = "1..*", paramLabel = "ID", description = MailSelection.IDS) @Nullable List<String> ids,
            @Mixin MailOptions options) {
        shelf().export(options.filter(ids == null ? List.of() : ids), folder);
    }

    @Command(name = "flush", description = "Try waiting mail now: all of it, unless ids or filters are given.")
    void flush(@Mixin MailSelection selection) {
        MailFilter filter = selection.filter();
        shelf().change(filter, "to be tried now", admin -> admin.flush(filter));
    }

    @Command(name = "delete", description = "Delete waiting mail for good. Its sender is not told.")
    void delete(
            @Mixin MailSelection selection, @Option(names = "--all", description = "All waiting mail.") boolean all) {
        shelf().delete(selection.explicitFilter(all));
    }

    private MailShelf shelf() {
        return new MailShelf(QueueAdmin.Shelf.WAITING, places, spec);
    }
}
