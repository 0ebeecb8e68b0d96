package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.MessageBytes;

/** A message on its way into the store. {@code id} is the queue id, which the log and the commands show. */
public record Submission(String id, Address sender, List<Recipient> recipients, MessageBytes body) {
    /** @param headers whole lines such as {@code X-RBL-Warning: listed}, without CRLF, for this recipient's copy alone */
    public record Recipient(Address address, List<String> headers) {}
}
