package org.jamesdnsbl.server.queue;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.mail.MessagingException;
import org.apache.james.queue.api.MailQueue.MailQueueException;
import org.apache.james.queue.api.MailQueue.MailQueueItem;
import org.apache.james.queue.api.MailQueueItemDecoratorFactory.MailQueueItemDecorator;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/** Hands a lane's mail to James's spooler as fast as that asks for it, on a thread that a subscriber may block. */
final class SpoolFeed {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolFeed.class);
    private static final long RETRY_PAUSE_MILLIS = 200;
    private static final long REJECT_PAUSE_MILLIS = 5000;

    private final MailStore store;
    private final Lane lane;
    private final List<FluxSink<MailQueueItem>> subscribers = new CopyOnWriteArrayList<>();
    private final Executor thread = Threads.pool("spool", 1, 2);
    private final AtomicBoolean woken = new AtomicBoolean();

    SpoolFeed(MailStore store, String laneName) {
        this.store = store;
        this.lane = store.openLane(laneName, this::wake);
    }

    Lane lane() {
        return lane;
    }

    Flux<MailQueueItem> items() {
        return Flux.<MailQueueItem>create(sink -> {
                    subscribers.add(sink);
                    sink.onDispose(() -> subscribers.remove(sink)).onRequest(count -> wake());
                })
                .doOnDiscard(Decorated.class, unseen -> lane.release(unseen.entry));
    }

    private void wake() {
        if (woken.compareAndSet(false, true)) {
            thread.execute(() -> {
                woken.set(false);
                subscribers.forEach(this::feed);
            });
        }
    }

    private void feed(FluxSink<MailQueueItem> sink) {
        while (!sink.isCancelled() && sink.requestedFromDownstream() > 0) {
            Optional<Entry> entry = lane.claim();
            if (entry.isEmpty()) {
                return;
            }
            open(entry.get()).ifPresent(sink::next);
        }
    }

    private Optional<MailQueueItem> open(Entry entry) {
        try {
            return Optional.of(new Decorated(entry, new Item(entry, MailCodec.decode(entry))));
        } catch (MessagingException | IOException | RuntimeException e) {
            String reason = "James cannot read its envelope: " + Failures.describe(e);
            LOG.error("id={} is held: {}", Printable.line(entry.envelope().id()), reason);
            lane.replace(entry, List.of(entry.envelope().held(store.now(), reason)), List.of());
            return Optional.empty();
        }
    }

    private final class Item implements MailQueueItem {
        private final Entry entry;
        private final Mail mail;

        Item(Entry entry, Mail mail) {
            this.entry = entry;
            this.mail = mail;
        }

        @Override
        public Mail getMail() {
            return mail;
        }

        /** James rejects a mail that it could neither process nor set aside. That must not be the end of it. */
        @Override
        public void done(CompletionStatus status) {
            List<Envelope> next =
                    switch (status) {
                        case SUCCESS -> List.of();
                        case RETRY -> again(RETRY_PAUSE_MILLIS);
                        case REJECT -> again(REJECT_PAUSE_MILLIS);
                    };
            lane.replace(entry, next, List.of());
        }

        private List<Envelope> again(long pause) {
            return List.of(entry.envelope().deferred(store.now() + pause, "the pipeline failed"));
        }
    }

    /** James's contract for queues asks for this type. */
    private static final class Decorated extends MailQueueItemDecorator {
        private final Entry entry;

        Decorated(Entry entry, Item item) {
            super(item);
            this.entry = entry;
        }

        @Override
        public Mail getMail() {
            return mailQueueItem.getMail();
        }

        @Override
        public void done(CompletionStatus status) throws MailQueueException {
            mailQueueItem.done(status);
        }
    }
}
