package org.jamesdnsbl.server.queue;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.queue.api.MailQueueName;
import org.jamesdnsbl.core.queue.MailStore;

/** James's queues, each a lane of the one store. */
public final class SqliteMailQueueFactory implements MailQueueFactory<SqliteMailQueue> {
    private final MailStore store;
    private final Map<MailQueueName, SqliteMailQueue> queues = new ConcurrentHashMap<>();

    public SqliteMailQueueFactory(MailStore store) {
        this.store = store;
    }

    @Override
    public Optional<SqliteMailQueue> getQueue(MailQueueName name, PrefetchCount count) {
        return Optional.ofNullable(queues.get(name));
    }

    @Override
    public SqliteMailQueue createQueue(MailQueueName name, PrefetchCount count) {
        return queues.computeIfAbsent(name, key -> new SqliteMailQueue(key, store));
    }

    @Override
    public Set<MailQueueName> listCreatedMailQueues() {
        return Set.copyOf(queues.keySet());
    }
}
