package org.jamesdnsbl.core.content;

import java.net.InetAddress;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a message beyond its bytes. spamd and Rspamd are told it.
 *
 * @param clientName the client's forward-confirmed name
 * @param sender of the envelope; null if there is no envelope, as for a saved message
 * @param share whose part of the scan threads and look-ups the message uses: the name of its recipients' customer
 */
public record Provenance(
        @Nullable InetAddress client,
        @Nullable String clientName,
        @Nullable String helo,
        @Nullable Address sender,
        List<Address> recipients,
        String share) {
    public static final Provenance UNKNOWN = new Provenance(null, null, null, null, List.of(), "");
}
