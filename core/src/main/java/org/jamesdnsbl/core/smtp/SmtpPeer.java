package org.jamesdnsbl.core.smtp;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jspecify.annotations.Nullable;

/**
 * One address of a server, and the terms on which we talk to it.
 *
 * @param endpoint the name that its certificate must bear, and the port
 * @param login sent only under TLS, so with one the peer must offer that
 */
public record SmtpPeer(
        Endpoint endpoint,
        InetAddress address,
        TlsRule tls,
        @Nullable SmtpLogin login) {
    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(address, endpoint.port());
    }

    boolean needsTls() {
        return tls.level() != TlsRule.Level.MAY || login != null;
    }

    @Override
    public String toString() {
        return endpoint.literal().isPresent()
                ? endpoint.toString()
                : endpoint + " (" + InetAddresses.toAddrString(address) + ")";
    }
}
