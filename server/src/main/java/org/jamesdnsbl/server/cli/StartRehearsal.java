package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.tls.PemFiles;

/** Finds the settings that read well but would stop {@code serve}. It takes no port, so a server may be running. */
record StartRehearsal(Folders folders, Settings settings) {
    /** @throws UserException for the first */
    void run() {
        List<Endpoint> smtp = settings.get(Setting.SMTP_LISTEN);
        if (smtp.isEmpty()) {
            throw wrong(Setting.SMTP_LISTEN, "nothing", "an address such as 127.0.0.1:2525");
        }
        List<Endpoint> taken = new ArrayList<>();
        smtp.forEach(address -> listen(Setting.SMTP_LISTEN, address, taken));
        settings.get(Setting.ADMIN_LISTEN).ifPresent(address -> listen(Setting.ADMIN_LISTEN, address, taken));
        PemFiles.configured(settings, folders)
                .ifPresent(pem -> pem.readKey(pem.readChain().get(0)));
    }

    private void listen(Setting<?> key, Endpoint address, List<Endpoint> taken) {
        if (address.host().matches("[1-9]\\d{0,4}")) {
            throw wrong(
                    key, "the port " + address.host() + " alone", "an address too, as in 0.0.0.0:" + address.host());
        }
        for (Endpoint other : taken) {
            if (other.port() == address.port() && (other.equals(address) || isAny(other) || isAny(address))) {
                throw wrong(key, address + ", which " + other + " takes already", "each address and port once");
            }
        }
        taken.add(address);
        // A name is left to doctor, which may ask DNS.
        Optional<InetAddress> literal = address.literal();
        if (literal.isPresent() && !address.host().equals("127.0.0.1")) {
            try (Socket unconnected = new Socket()) {
                unconnected.bind(new InetSocketAddress(literal.get(), 0));
            } catch (IOException e) {
                throw wrong(key, address.toString(), "an address of this machine (" + Failures.describe(e) + ")");
            }
        }
    }

    /** Java's wildcard socket takes the port for both families. */
    private static boolean isAny(Endpoint address) {
        return address.literal().filter(InetAddress::isAnyLocalAddress).isPresent();
    }

    private UserException wrong(Setting<?> key, String found, String expected) {
        return new UserException(folders.conf().resolve("server.properties") + ": " + key.key() + ": found " + found
                + ", expected " + expected);
    }
}
