package org.jamesdnsbl.core.address;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.Optional;
import java.util.regex.Pattern;

/** A host name or address, and a port. Nothing here asks DNS. */
public record Endpoint(String host, int port) {
    public static final int SMTP_PORT = 25;
    private static final Pattern HOST_NAME = Pattern.compile("[a-z0-9_]([a-z0-9_.-]{0,251}[a-z0-9_])?");

    /**
     * Reads {@code host}, {@code host:port} or {@code [IPv6]:port}.
     *
     * @throws IllegalArgumentException with what was expected
     */
    public static Endpoint parse(String text, int defaultPort) {
        HostAndPort parts;
        try {
            parts = HostAndPort.fromString(text).withDefaultPort(defaultPort);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("host, host:port or [IPv6]:port, with a port from 1 to 65535", e);
        }
        if (parts.getPort() == 0) {
            throw new IllegalArgumentException("a port from 1 to 65535");
        }
        String host = Domains.toAscii(parts.getHost()).orElse("");
        boolean name = HOST_NAME.matcher(host).matches() && !host.contains("..");
        if (!name && !InetAddresses.isInetAddress(host)) {
            throw new IllegalArgumentException("a host name or an IP address");
        }
        return new Endpoint(host, parts.getPort());
    }

    /** The host's address, if it is written as one. */
    public Optional<InetAddress> literal() {
        return InetAddresses.isInetAddress(host) ? Optional.of(InetAddresses.forString(host)) : Optional.empty();
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
