package org.jamesdnsbl.server.smtp;

import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.address.Address;

/** How many recipients a transaction has, and what they take of the heap. Used on the connection's thread. */
final class RecipientTally {
    /** Lies in the connection's state, so that it is still found after James has cleared the transaction's. */
    static final AttachmentKey<RecipientTally> KEY = AttachmentKey.of("dnsbl.recipients", RecipientTally.class);

    /** For the findings about a recipient. Its address is kept in several spellings, of up to two bytes a letter. */
    private static final int BYTES_EACH = 1200;

    private static final int BYTES_PER_LETTER = 6;

    private final ClientBudget.Holding memory;
    private int count;

    RecipientTally(ClientBudget.Holding memory) {
        this.memory = memory;
    }

    static int countIn(SMTPSession session) {
        return session.getAttachment(KEY, State.Connection)
                .map(tally -> tally.count)
                .orElse(0);
    }

    /** The first always fits, so every sender gets its mail through, if only one recipient at a time. */
    boolean tryAdd(Address recipient) {
        if (count == 0) {
            memory.take(cost(recipient));
        } else if (!memory.tryTake(cost(recipient))) {
            return false;
        }
        count++;
        return true;
    }

    void remove(Address recipient) {
        count--;
        memory.giveBack(cost(recipient));
    }

    /** Any thread may call it. */
    void close() {
        memory.giveBackAll();
    }

    private static long cost(Address recipient) {
        return BYTES_EACH + (long) BYTES_PER_LETTER * recipient.text().length();
    }
}
