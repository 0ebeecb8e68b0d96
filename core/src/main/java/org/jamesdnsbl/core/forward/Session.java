package org.jamesdnsbl.core.forward;

import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.smtp.SmtpConnection;

/** A connection to a host, and what the next transaction must know of the last. It has one user at a time. */
final class Session {
    final Host host;
    final SmtpConnection connection;
    boolean needsReset;
    /** A used connection may have been closed for its age, which says nothing about the host. */
    boolean used;

    long idleSince;

    Session(Host host, SmtpConnection connection) {
        this.host = host;
        this.connection = connection;
    }

    Endpoint endpoint() {
        return host.endpoint();
    }
}
