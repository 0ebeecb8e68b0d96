package org.jamesdnsbl.core.history;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jspecify.annotations.Nullable;

/** Asks the queue about rows. It opens {@code queue.db} only if asked, blocks, and throws if that fails. */
final class QueueLookup implements AutoCloseable {
    private final Path dataFolder;
    private @Nullable QueueAdmin queue;

    QueueLookup(Path dataFolder) {
        this.dataFolder = dataFolder;
    }

    Optional<ListedMail> find(Shelf shelf, HistoryRow row) {
        queue = queue != null
                ? queue
                : QueueAdmin.open(dataFolder, Clock.systemUTC()).orElse(null);
        MailFilter filter = MailFilter.id(row.id).between(Set.of(), Set.of(row.to.key()));
        return queue == null
                ? Optional.empty()
                : queue.page(shelf, filter, "", 1).stream().findFirst();
    }

    /** Empty if the mail is not there. */
    Optional<MailState> stateOf(HistoryRow row) {
        return find(Shelf.WAITING, row)
                .map(mail -> MailState.WAITING)
                .or(() -> find(Shelf.HELD, row).map(mail -> MailState.HELD));
    }

    @Override
    public void close() {
        if (queue != null) {
            queue.close();
        }
    }
}
