import jakarta.mail.MessagingException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.james.queue.api.MailQueue;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.queue.api.MailQueueName;
import org.apache.james.server.core.MailImpl;
import org.apache.mailet.Mail;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The only queue, and its own factory. */
final class MemorySpool implements MailQueue, MailQueueFactory<MailQueue> {
    private final Set<Mail> waiting = ConcurrentHashMap.newKeySet();
    private final Sinks.Many<MailQueueItem> due = Sinks.many().unicast().onBackpressureBuffer();
    /** One thread, because the sink takes no concurrent calls. */
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    private record Item(Mail getMail, Set<Mail> waiting) implements MailQueueItem {
        @Override
        public void done(CompletionStatus status) {
            waiting.remove(getMail);
        }
    }

    List<Mail> waiting() {
        return List.copyOf(waiting);
    }

    @Override
    public void enQueue(Mail mail, Duration delay) throws MailQueueException {
        try {
            // The caller disposes of its own.
            MailImpl copy = MailImpl.duplicate(mail);
            copy.setName(mail.getName());
            copy.setState(mail.getState());
            waiting.add(copy);
            timer.schedule(() -> due.tryEmitNext(new Item(copy, waiting)), delay.toMillis(), TimeUnit.MILLISECONDS);
        } catch (MessagingException e) {
            throw new MailQueueException("cannot copy " + mail.getName(), e);
        }
    }

    @Override
    public void enQueue(Mail mail) throws MailQueueException {
        enQueue(mail, Duration.ZERO);
    }

    @Override
    public Publisher<Void> enqueueReactive(Mail mail) {
        return Mono.from(enqueueReactive(mail, Duration.ZERO));
    }

    @Override
    public Publisher<MailQueueItem> deQueue() {
        return due.asFlux();
    }

    @Override
    public MailQueueName getName() {
        return SPOOL;
    }

    @Override
    public void close() {}

    @Override
    public Optional<MailQueue> getQueue(MailQueueName name, PrefetchCount count) {
        return Optional.of(this);
    }

    @Override
    public MailQueue createQueue(MailQueueName name, PrefetchCount count) {
        return this;
    }

    @Override
    public Set<MailQueueName> listCreatedMailQueues() {
        return Set.of(SPOOL);
    }
}
