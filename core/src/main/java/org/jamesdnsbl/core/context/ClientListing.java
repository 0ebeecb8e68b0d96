package org.jamesdnsbl.core.context;

import org.jamesdnsbl.core.support.Position;

/**
 * The entry of a {@code client_list} that covers a client.
 *
 * @param accepts false if the client is refused
 * @param network the entry's address or CIDR block
 */
public record ClientListing(boolean accepts, String network, Position position) {}
