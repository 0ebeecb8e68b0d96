package org.jamesdnsbl.server.doctor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;

/** Can the server listen where the settings say, and will senders find it there? */
record ListenerExam(Folders folders, Settings settings) {
    private static final int PATIENCE_MILLIS = 2000;
    private static final int MAX_GREETING_BYTES = 512;
    private static final String OUR_GREETING = "ESMTP james-dnsbl";

    List<Diagnosis> run() {
        if (belongsToAStockJames()) {
            return List.of();
        }
        List<Endpoint> smtp = settings.get(Setting.SMTP_LISTEN);
        List<Diagnosis> found = new ArrayList<>();
        smtp.forEach(endpoint -> found.add(port("smtp.listen", endpoint, true)));
        settings.get(Setting.ADMIN_LISTEN).ifPresent(endpoint -> found.add(port("admin.listen", endpoint, false)));
        // Behind a proxy, any address and port will do.
        if (settings.get(Setting.SMTP_PROXY_NETWORKS).isEmpty()) {
            reach(smtp).ifPresent(found::add);
        }
        return found;
    }

    /** There, James's own files say where to listen. */
    private boolean belongsToAStockJames() {
        return Files.exists(folders.conf().resolve("smtpserver.xml"))
                && !Files.exists(folders.conf().resolve("server.properties"));
    }

    private static Optional<Diagnosis> reach(List<Endpoint> smtp) {
        List<Endpoint> outward = smtp.stream()
                .filter(endpoint -> !isLoopback(socketAddress(endpoint)))
                .toList();
        String remedy = "in server.properties, set smtp.listen = 0.0.0.0:25";
        if (outward.isEmpty()) {
            return Optional.of(Diagnosis.warning("we listen on loopback only, so no sender can reach us", remedy));
        }
        return outward.stream().anyMatch(endpoint -> endpoint.port() == Endpoint.SMTP_PORT)
                ? Optional.empty()
                : Optional.of(Diagnosis.warning(
                        "we do not listen on port 25, which is the only one that senders try",
                        "unless a firewall forwards that port to us: " + remedy));
    }

    private Diagnosis port(String key, Endpoint endpoint, boolean greets) {
        String name = key + " " + endpoint;
        InetSocketAddress address = socketAddress(endpoint);
        // Only the service may bind a low port. Binding any free one still shows whether the address is ours.
        Optional<String> notOurs = whyNoBind(new InetSocketAddress(endpoint.host(), 0));
        if (notOurs.isPresent()) {
            return Diagnosis.fault(
                    name + " is no address of this machine, so the server cannot start: " + notOurs.get(),
                    "correct " + key + " in server.properties");
        }
        Optional<String> why = whyNoBind(address);
        if (why.isEmpty()) {
            return Diagnosis.ok(name + " is free");
        }
        Optional<String> greeting = greeting(address, greets);
        if (greeting.isEmpty() && !why.get().contains("in use")) {
            return Diagnosis.ok(name + " is free, for a service that may bind it");
        }
        String said = greeting.orElse("");
        boolean anothers = said.startsWith("220") && !said.contains(OUR_GREETING);
        if (isServerRunning() && !anothers) {
            return Diagnosis.ok("the server runs, and " + name + " is in use");
        }
        return Diagnosis.fault(
                name + " is taken by another program, so the server cannot start"
                        + (said.isEmpty() ? "" : "; it says: " + Printable.line(said)),
                "stop that program (ss -ltnp names it), or change " + key + " in server.properties");
    }

    private static Optional<String> whyNoBind(InetSocketAddress address) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(address);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(Failures.describe(e));
        }
    }

    /** Absent if nothing listens, and the empty string if it says nothing. */
    private static Optional<String> greeting(InetSocketAddress address, boolean greets) {
        InetAddress host =
                address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
        boolean connected = false;
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(host, address.getPort()), PATIENCE_MILLIS);
            connected = true;
            socket.setSoTimeout(PATIENCE_MILLIS);
            byte[] bytes = new byte[MAX_GREETING_BYTES];
            int length = greets ? socket.getInputStream().read(bytes) : 0;
            return Optional.of(new String(bytes, 0, Math.max(0, length), ISO_8859_1).strip());
        } catch (IOException e) {
            return connected ? Optional.of("") : Optional.empty();
        }
    }

    private boolean isServerRunning() {
        try (FileChannel lock = FileChannel.open(folders.data().resolve("server.lock"))) {
            return lock.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (OverlappingFileLockException inThisProcess) {
            return true;
        } catch (IOException neverStarted) {
            return false;
        }
    }

    private static InetSocketAddress socketAddress(Endpoint endpoint) {
        return new InetSocketAddress(endpoint.host(), endpoint.port());
    }

    private static boolean isLoopback(InetSocketAddress address) {
        return !address.isUnresolved() && address.getAddress().isLoopbackAddress();
    }
}
