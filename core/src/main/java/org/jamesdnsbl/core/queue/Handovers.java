package org.jamesdnsbl.core.queue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * What the pipeline has passed on of the messages that it is working on. That is kept here, and stored in the commit
 * that ends the spool's entry: so a crash finds the one or the other, never both, and the pipeline waits for no commit.
 */
final class Handovers {
    /**
     * @param envelopes still to be stored, for the body of the spool's entry
     * @param passed every recipient that has gone somewhere, stored already or not
     */
    record Handover(List<Envelope> envelopes, Set<Address> passed) {
        static final Handover NONE = new Handover(List.of(), Set.of());
    }

    /** Two entries of one message may be in the pipeline at once. Whichever ends first takes what has gathered. */
    private static final class Open {
        final Map<Long, List<Envelope>> byBody = new HashMap<>();
        final Set<Address> passed = new HashSet<>();
        final List<Entry> entries = new ArrayList<>();
    }

    private final Map<String, Open> open = new HashMap<>();

    synchronized void begin(Entry spooled) {
        open.computeIfAbsent(spooled.envelope().messageId(), id -> new Open())
                .entries
                .add(spooled);
    }

    /** @return false if the caller must store the envelopes now */
    synchronized boolean keep(List<Envelope> envelopes, MessageBytes body) {
        Open message = envelopes.isEmpty() ? null : open.get(envelopes.get(0).messageId());
        if (message == null) {
            return false;
        }
        envelopes.forEach(envelope -> message.passed.addAll(envelope.addresses()));
        if (body instanceof StoredBody stored
                && message.entries.stream().anyMatch(entry -> entry.body().isSameAs(stored))
                && envelopes.stream().noneMatch(Envelope::isSpooled)) {
            message.byBody.computeIfAbsent(stored.id(), id -> new ArrayList<>()).addAll(envelopes);
            return true;
        }
        return false;
    }

    synchronized Handover end(Entry spooled) {
        String id = spooled.envelope().messageId();
        Open message = open.get(id);
        if (message == null || !message.entries.removeIf(entry -> entry.row() == spooled.row())) {
            return Handover.NONE;
        }
        if (message.entries.isEmpty()) {
            open.remove(id);
        }
        List<Envelope> kept = message.byBody.remove(spooled.body().id());
        return new Handover(kept == null ? List.of() : kept, Set.copyOf(message.passed));
    }
}
