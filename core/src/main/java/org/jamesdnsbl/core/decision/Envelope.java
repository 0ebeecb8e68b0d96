package org.jamesdnsbl.core.decision;

import java.net.InetAddress;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Who is sending, and from where.
 *
 * @param id the queue or connection id, for the log
 * @param client null where there is none to ask about
 * @param relayNetwork whether the client may send to any domain without a login
 * @param helo the name that the client gave in HELO or EHLO; empty if it gave none
 */
public record Envelope(
        String id,
        Address sender,
        @Nullable InetAddress client,
        @Nullable String login,
        boolean relayNetwork,
        String helo) {
    public Envelope(
            String id, Address sender, @Nullable InetAddress client, @Nullable String login, boolean relayNetwork) {
        this(id, sender, client, login, relayNetwork, "");
    }

    /** Applies {@code relay.networks}; a stock James may let further clients relay. */
    public static Envelope of(
            Settings settings,
            String id,
            Address sender,
            @Nullable InetAddress client,
            @Nullable String login,
            boolean jamesLetsRelay) {
        boolean relayNetwork = client != null && Network.anyContains(settings.get(Setting.RELAY_NETWORKS), client);
        return new Envelope(id, sender, client, login, jamesLetsRelay || relayNetwork);
    }

    public Envelope withHelo(String name) {
        return new Envelope(id, sender, client, login, relayNetwork, name);
    }

    /** The client, if its right to the sender's name is checked: not that of a login, or of our own networks. */
    @Nullable
    InetAddress stranger() {
        return isOurOwn() ? null : client;
    }

    /** Our own users and networks may relay, and their mail teaches autowhite. */
    public boolean isOurOwn() {
        return login != null || relayNetwork;
    }
}
