package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.support.Printable;

/** Tells the operator once a day what is held. The first summary comes a day after the oldest message was held. */
final class HeldSummary {
    private static final String MOMENT = "held summary";
    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
    private static final long CHECK_MILLIS = Duration.ofMinutes(1).toMillis();
    private static final int MAX_LISTED = 50;

    private final MailStore store;
    private final Notices notices;
    private final Schedule schedule;
    private final Executor blocking;
    private CompletableFuture<Void> check = completedFuture(null);
    private long nextCheck;

    HeldSummary(Means means) {
        this.store = means.store();
        this.notices = means.notices();
        this.schedule = means.schedule();
        this.blocking = means.around().disk();
    }

    /** A check that fails is simply made again; the store has logged the cause. */
    void tick() {
        if (check.isDone() && nextCheck <= schedule.ticks()) {
            nextCheck = schedule.ticks() + CHECK_MILLIS;
            check = store.firstDue(Lane.HELD, 1)
                    .thenCombine(store.moment(MOMENT), this::isDue)
                    .thenCompose(due -> due ? send() : completedFuture(null));
        }
    }

    private boolean isDue(Map<String, Long> firstHeld, long lastSummary) {
        Long since = firstHeld.get(Lane.HELD);
        return since != null && store.now() - Math.max(since, lastSummary) >= DAY_MILLIS;
    }

    private CompletableFuture<Void> send() {
        return CompletableFuture.supplyAsync(this::write, blocking).thenCompose(summary -> {
            Settlement.logHeld(summary.envelopes());
            return store.passAndRecord(summary, MOMENT);
        });
    }

    private Notice write() {
        try (QueueAdmin admin = store.admin()) {
            long count = admin.heldCount();
            String subject = count + (count == 1 ? " message is" : " messages are") + " held";
            StringBuilder text = new StringBuilder(subject)
                    .append(count > MAX_LISTED ? ". These are the oldest " + MAX_LISTED : "")
                    .append(
                            ".\n\nUse \"dnsbl held list\", then \"dnsbl held show\", \"release\" or \"delete\" with an id.\n");
            admin.list(
                    QueueAdmin.Shelf.HELD,
                    MailFilter.ALL,
                    MAX_LISTED,
                    mail -> text.append('\n')
                            .append(Printable.line(mail.id() + " from " + mail.from() + " to " + mail.to()))
                            .append("\n    ")
                            .append(Printable.line(mail.reason()))
                            .append('\n'));
            return notices.toOperator(subject, text.toString());
        }
    }
}
