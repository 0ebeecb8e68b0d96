package org.jamesdnsbl.server.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.LoggerFactory;

/** A customer's mail server, which can go down. It knows every recipient whose name does not begin with "nobody". */
final class DemoPrimary implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<String> subjects = new CopyOnWriteArrayList<>();
    private volatile boolean up = true;

    DemoPrimary() throws IOException {
        Threads.named("demo-primary").newThread(this::accept).start();
    }

    String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    void setUp(boolean answering) {
        up = answering;
    }

    boolean hasReceived(String subject) {
        return subjects.contains("Subject: " + subject);
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = listener.accept();
                Threads.named("demo-primary").newThread(() -> talk(socket)).start();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(DemoPrimary.class).debug("stopped listening: {}", Failures.describe(e));
        }
    }

    private void talk(Socket socket) {
        try (LineSocket lines = new LineSocket(socket)) {
            String reply = "220 primary ready";
            while (up) {
                lines.write(reply);
                String command = lines.read();
                if (command.equals("DATA") && up) {
                    receive(lines);
                }
                reply = command.startsWith("RCPT TO:<nobody")
                        ? "550 5.1.1 unknown mailbox"
                        : command.equals("QUIT") ? "221 bye" : "250 ok";
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(DemoPrimary.class).debug("a connection ended: {}", Failures.describe(e));
        }
    }

    private void receive(LineSocket lines) throws IOException {
        lines.write("354 go on");
        for (String line = lines.read(); !line.equals("."); line = lines.read()) {
            if (line.startsWith("Subject: ")) {
                subjects.add(line);
            }
        }
    }

    @Override
    public void close() throws IOException {
        up = false;
        listener.close();
    }
}
