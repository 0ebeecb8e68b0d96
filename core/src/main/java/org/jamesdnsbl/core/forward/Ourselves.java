package org.jamesdnsbl.core.forward;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpPeer;

/** Recognises this server, to which mail would go round until it had 50 Received fields. */
final class Ourselves {
    private final String name;
    private final List<Endpoint> listeners;
    /** Inside a stock James the default says nothing, and a real primary may listen there. */
    private final boolean listenersAreStated;

    Ourselves(Settings settings) {
        name = settings.hostname();
        listeners = settings.get(Setting.SMTP_LISTEN);
        listenersAreStated = !listeners.equals(Setting.SMTP_LISTEN.parser().apply(Setting.SMTP_LISTEN.defaultText()));
    }

    String name() {
        return name;
    }

    boolean listensAt(SmtpPeer peer) {
        return listenersAreStated
                && listeners.stream()
                        .filter(listener -> listener.port() == peer.endpoint().port())
                        .anyMatch(listener -> listener.literal()
                                .map(bound -> bound.isAnyLocalAddress()
                                        ? isLocal(peer.address())
                                        : bound.equals(peer.address()))
                                .orElseGet(() -> listener.equals(peer.endpoint())));
    }

    private static boolean isLocal(InetAddress address) {
        try {
            return address.isLoopbackAddress()
                    || address.isAnyLocalAddress()
                    || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException e) {
            return false;
        }
    }

    /**
     * Catches this server behind NAT or a proxy. On some other port our name is more likely that of another program on
     * this machine, which is a fine primary.
     */
    boolean greets(Target target, String greetingName) {
        int port = target.peer().endpoint().port();
        return greetingName.equals(name)
                && (target.kind() == Way.Kind.MX
                        || port == Endpoint.SMTP_PORT
                        || listeners.stream().anyMatch(listener -> listener.port() == port));
    }
}
