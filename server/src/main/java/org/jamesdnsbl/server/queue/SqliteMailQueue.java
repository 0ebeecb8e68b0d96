package org.jamesdnsbl.server.queue;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import javax.mail.MessagingException;
import org.apache.james.queue.api.MailQueueName;
import org.apache.james.queue.api.ManageableMailQueue;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.RawMessage;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** One of James's queues, in the mail store. */
public final class SqliteMailQueue implements ManageableMailQueue {
    private static final Duration MAX_DELAY = Duration.ofDays(365_000);

    private final MailQueueName name;
    private final MailStore store;
    private final SpoolFeed feed;
    private final Lane lane;

    SqliteMailQueue(MailQueueName name, MailStore store) {
        this.name = name;
        this.store = store;
        this.feed = new SpoolFeed(store, Lane.SPOOL_PREFIX + name.asString());
        this.lane = feed.lane();
    }

    /**
     * The SMTP server's way in. Never blocks. Completes, on the store's thread, once the mail is synced, and fails if
     * the disk is full. The body must stay readable until then.
     */
    public CompletableFuture<Void> enqueue(Mail envelopeWithoutMessage, MessageBytes body) {
        return store.accept(envelope(envelopeWithoutMessage, Duration.ZERO), body);
    }

    @Override
    public void enQueue(Mail mail) throws MailQueueException {
        enQueue(mail, Duration.ZERO);
    }

    /** The pipeline's way in, for mail that is ours already. On a full disk it waits. */
    @Override
    public void enQueue(Mail mail, Duration delay) throws MailQueueException {
        try {
            waitFor(store.pass(envelope(mail, delay), RawMessage.of(mail, store)));
        } catch (MessagingException e) {
            throw new MailQueueException("cannot queue " + mail.getName() + ": " + Failures.describe(e), e);
        }
    }

    @Override
    public Publisher<Void> enqueueReactive(Mail mail) {
        return Mono.fromCallable(() -> {
                    enQueue(mail);
                    return mail;
                })
                .subscribeOn(Schedulers.boundedElastic())
                .then();
    }

    private List<Envelope> envelope(Mail mail, Duration delay) {
        long now = store.now();
        long due = now
                + (delay.isNegative()
                        ? 0
                        : Collections.min(List.of(delay, MAX_DELAY)).toMillis());
        return List.of(MailCodec.encode(mail, now, due).in(lane.name(), false));
    }

    @Override
    public Publisher<MailQueueItem> deQueue() {
        return feed.items();
    }

    @Override
    public MailQueueName getName() {
        return name;
    }

    @Override
    public long getSize() throws MailQueueException {
        return waitFor(lane.size());
    }

    @Override
    public long flush() throws MailQueueException {
        return waitFor(lane.flush());
    }

    @Override
    public long clear() throws MailQueueException {
        return removeIf(envelope -> true);
    }

    @Override
    public long remove(Type type, String value) throws MailQueueException {
        return removeIf(envelope -> switch (type) {
            case Name -> envelope.id().equals(value);
            case Sender -> envelope.sender().equals(Address.of(value));
            case Recipient -> envelope.addresses().contains(Address.of(value));
        });
    }

    /** Mail that is in the pipeline just now is left to it. */
    private long removeIf(Predicate<Envelope> unwanted) throws MailQueueException {
        long removed = 0;
        List<Entry> page = waitFor(lane.page(null));
        while (!page.isEmpty()) {
            CompletableFuture<?>[] removals = page.stream()
                    .filter(entry -> unwanted.test(entry.envelope()) && lane.claim(entry))
                    .map(entry -> lane.replace(entry, List.of(), List.of()))
                    .toArray(CompletableFuture<?>[]::new);
            waitFor(CompletableFuture.allOf(removals));
            removed += removals.length;
            page = waitFor(lane.page(page.get(page.size() - 1)));
        }
        return removed;
    }

    @Override
    public MailQueueIterator browse() throws MailQueueException {
        return new Browser(waitFor(lane.page(null)));
    }

    private final class Browser implements MailQueueIterator {
        private List<Entry> page;
        private int next;

        Browser(List<Entry> first) {
            page = first;
        }

        @Override
        public boolean hasNext() {
            if (!page.isEmpty() && next == page.size()) {
                page = lane.page(page.get(next - 1)).join();
                next = 0;
            }
            return !page.isEmpty();
        }

        @Override
        public MailQueueItemView next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            Entry entry = page.get(next++);
            try {
                Instant due = Instant.ofEpochMilli(entry.envelope().due());
                return new DefaultMailQueueItemView(MailCodec.decode(entry), due.atZone(ZoneOffset.UTC));
            } catch (MessagingException | IOException e) {
                throw new IllegalStateException(
                        "cannot read " + entry.envelope().id(), e);
            }
        }

        @Override
        public void close() {
            page = List.of();
        }
    }

    private static <T> T waitFor(CompletableFuture<T> work) throws MailQueueException {
        try {
            return work.join();
        } catch (CompletionException e) {
            throw new MailQueueException(Failures.describe(e), e);
        }
    }

    /** The spooler calls this when it restarts, and goes on using the queue. The store is closed by its owner. */
    @Override
    public void close() {}
}
