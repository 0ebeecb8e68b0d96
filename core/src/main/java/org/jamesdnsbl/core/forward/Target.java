package org.jamesdnsbl.core.forward;

import com.google.common.net.InetAddresses;
import org.jamesdnsbl.core.smtp.SmtpPeer;

/**
 * What names a {@link Host}. One customer's demand for TLS must not pause another's mail, so the terms are part of it.
 *
 * @param kind how mail came to it, which decides how its replies are read
 */
record Target(SmtpPeer peer, Way.Kind kind) {
    /** The form in which an envelope remembers the hosts that it has tried. */
    String mark() {
        return InetAddresses.toUriString(peer.address()) + ":" + peer.endpoint().port();
    }

    /** The name as it was written, what happened, and the address if the name is none. */
    String tell(String verb, String what) {
        boolean named = !InetAddresses.isInetAddress(peer.endpoint().host());
        return peer.endpoint()
                + verb
                + what
                + (named ? " (at " + InetAddresses.toAddrString(peer.address()) + ")" : "");
    }
}
