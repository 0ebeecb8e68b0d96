package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;

/** Loopback ports and addresses that nothing else uses. */
public final class Ports {
    static final String LOOPBACK = "127.0.0.1";

    // Below the ephemeral range, so that no outgoing connection takes a port while its server restarts.
    private static final int LOWEST = 10_000;
    private static final int ALL = 22_000;
    // A port stays unbound until its server has started, so JVMs that run side by side each get a range of their own.
    private static final int FORKS = Integer.getInteger("dnsbl.forks", 1);
    private static final int COUNT = ALL / FORKS;
    private static final int FIRST = LOWEST + Integer.getInteger("dnsbl.fork", 0) % FORKS * COUNT;
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger((int) (ProcessHandle.current().pid() * 997 % COUNT));
    private static final AtomicInteger NEXT_CLIENT = new AtomicInteger();

    private Ports() {}

    /** A port that is free for both TCP and UDP. */
    public static int free() {
        for (int tries = 0; tries < COUNT; tries++) {
            int port = FIRST + NEXT_PORT.getAndIncrement() % COUNT;
            if (isFree(port)) {
                return port;
            }
        }
        throw new IllegalStateException("no free port on loopback");
    }

    /** A 127.1.x.y address that no client has used, so that no cache knows it. */
    public static String newClientAddress() {
        int number = NEXT_CLIENT.getAndIncrement();
        return "127.1." + number / 250 % 256 + "." + (number % 250 + 1);
    }

    static boolean accepts(int port) {
        try (Socket probe = new Socket()) {
            probe.connect(new InetSocketAddress(LOOPBACK, port), 1000);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    static boolean isFree(int port) {
        try (ServerSocket tcp = new ServerSocket();
                DatagramSocket udp = new DatagramSocket(null)) {
            tcp.bind(new InetSocketAddress(LOOPBACK, port));
            udp.bind(new InetSocketAddress(LOOPBACK, port));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
