package org.jamesdnsbl.core.queue;

import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.MessageBytes;

/** A message on its way into the store. {@code id} is the queue id, which the log and the commands show. */
public record Submission(String id, Address sender, List<Recipient> recipients, MessageBytes body) {
    /**
     * One recipient, and what sets its copy apart. Only recipients that agree in all the rest can share a transaction.
     *
     * @param headers whole lines such as {@code X-RBL-Warning: listed}, without CRLF, for this recipient's copy alone
     * @param wireSender what MAIL FROM says in place of the sender, as under SRS; a bounce still goes to the sender
     * @param marked whether {@code headers} hold our Authentication-Results
     */
    public record Recipient(Address address, List<String> headers, Optional<Address> wireSender, boolean marked) {
        public Recipient(Address address, List<String> headers) {
            this(address, headers, Optional.empty(), false);
        }
    }
}
