package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Notice;
import org.jspecify.annotations.Nullable;

/**
 * A customer's {@code notify}: one message when its mail has waited an hour, and one when that mail has gone. The store
 * keeps the time of the first, so a restart repeats neither. On the loop alone.
 */
final class DelayNotices {
    private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();
    private static final long CHECK_MILLIS = 5000;

    private final Means means;
    private final MailStore store;
    /** When each customer was told that its mail waits; 0 if it has not been. */
    private final Map<Customer, Long> told = new HashMap<>();

    private CompletableFuture<Void> check = completedFuture(null);
    private long nextCheck;

    DelayNotices(Means means) {
        this.means = means;
        this.store = means.store();
    }

    /** A check that fails is simply made again; the store has logged the cause. */
    void tick() {
        if (!check.isDone() || means.schedule().ticks() < nextCheck) {
            return;
        }
        nextCheck = means.schedule().ticks() + CHECK_MILLIS;
        Map<Customer, Address> listeners = new HashMap<>();
        for (Customer customer : means.routing().customers()) {
            means.routing().terms(customer).notifyAddress().ifPresent(to -> listeners.put(customer, Address.of(to)));
        }
        told.keySet().retainAll(listeners.keySet());
        if (!listeners.isEmpty()) {
            check = store.waitingSince()
                    .thenComposeAsync(
                            oldest -> CompletableFuture.allOf(listeners.entrySet().stream()
                                    .map(listener -> check(
                                            listener.getKey(), listener.getValue(), oldest.get(listener.getKey())))
                                    .toArray(CompletableFuture<?>[]::new)),
                            means.loop());
        }
    }

    private CompletableFuture<Void> check(Customer customer, Address to, @Nullable Long oldest) {
        Long toldAt = told.get(customer);
        if (toldAt == null) {
            return store.moment(moment(customer))
                    .thenComposeAsync(
                            time -> {
                                told.put(customer, time);
                                return check(customer, to, oldest);
                            },
                            means.loop());
        }
        if (toldAt == 0) {
            return oldest != null && store.now() - oldest >= HOUR_MILLIS
                    ? store.exactUsage(customer)
                            .thenComposeAsync(usage -> tellWaiting(customer, to, oldest, usage.waiting()), means.loop())
                    : completedFuture(null);
        }
        boolean gone = oldest == null || (oldest > toldAt && store.now() - oldest < HOUR_MILLIS);
        return gone
                ? store.exactUsage(customer)
                        .thenComposeAsync(usage -> tellGone(customer, to, usage.held()), means.loop())
                : completedFuture(null);
    }

    private CompletableFuture<Void> tellWaiting(Customer customer, Address to, long oldest, long count) {
        String text = """
                The backup mail server %s has not been able to hand on mail for %s for an hour.

                Messages waiting: %d
                The oldest arrived: %s
                It is kept until: %s

                We keep trying. You will hear once more, when this mail has gone out.
                """.formatted(
                        means.notices().hostname(),
                        customer,
                        count,
                        Report.date(oldest),
                        Report.date(oldest + means.schedule().lifetime(customer)));
        Notice notice = write(to, "Mail for " + customer + " is waiting", text);
        told.remove(customer);
        return store.passAndRecord(notice, moment(customer));
    }

    private CompletableFuture<Void> tellGone(Customer customer, Address to, long held) {
        String text = "The mail for " + customer + " that was waiting at "
                + means.notices().hostname()
                + " has gone out.\nWhat could not be delivered has been returned to its sender, or is held.\n"
                + (held == 0 ? "" : "\nMessages held: " + held + "\n");
        Notice notice = write(to, "Mail for " + customer + " has gone out", text);
        told.remove(customer);
        return store.pass(notice.envelopes(), notice.body())
                .thenCompose(stored -> store.setMoment(moment(customer), 0));
    }

    private Notice write(Address to, String subject, String text) {
        Notice notice = means.notices().to(to, subject, text);
        Settlement.logHeld(notice.envelopes());
        return notice;
    }

    private static String moment(Customer customer) {
        return "delay notice " + customer.name();
    }
}
