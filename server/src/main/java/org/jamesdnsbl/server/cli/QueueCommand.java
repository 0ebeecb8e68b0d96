package org.jamesdnsbl.server.cli;

import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dnsbl queue}. */
@Command(name = "queue", description = "List, retry or delete waiting mail, whether or not the server runs.")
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
