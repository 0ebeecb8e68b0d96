package org.jamesdnsbl.server.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.Socket;
import org.jamesdnsbl.core.decision.Decision;
import org.jamesdnsbl.core.decision.DecisionLog;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;

/** One SMTP connection, played aloud. A reply other than the expected one fails the demo. */
final class Dialogue implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 15_000;

    private final LineSocket lines;
    private final DecisionLog decisions;
    private final PrintWriter out;

    /** It comes as a proxy would bring it, so that the client can have any address on any system. */
    Dialogue(int port, String client, DecisionLog decisions, PrintWriter out) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(PATIENCE_MILLIS);
        this.lines = new LineSocket(socket);
        this.decisions = decisions;
        this.out = out;
        lines.write("PROXY TCP4 " + client + " 127.0.0.1 40000 25");
        lines.reply();
        lines.write("EHLO client.example.org");
        lines.reply();
    }

    Dialogue from(String sender) throws IOException {
        out.println("   > MAIL FROM:<" + sender + ">");
        lines.write("MAIL FROM:<" + sender + ">");
        require("250", lines.reply());
        return this;
    }

    Dialogue to(String recipient, String expected) throws IOException {
        out.println("   > RCPT TO:<" + recipient + ">");
        lines.write("RCPT TO:<" + recipient + ">");
        hear(expected);
        explain();
        return this;
    }

    Dialogue message(String subject, String text, String expected) throws IOException {
        out.println("   > DATA: " + text);
        lines.write("DATA");
        require("354", lines.reply());
        lines.write("Subject: " + subject + "\r\n\r\n" + text + "\r\n.");
        hear(expected);
        if (!expected.equals("250")) {
            explain();
        }
        return this;
    }

    Dialogue command(String command) throws IOException {
        out.println("   > " + command);
        lines.write(command);
        hear("250");
        return this;
    }

    private void hear(String expected) throws IOException {
        String reply = lines.reply();
        out.println("   < " + reply);
        require(expected, reply);
    }

    private static void require(String expected, String reply) {
        if (!reply.startsWith(expected)) {
            throw new UserException("the demo expected " + expected + ", but the server said " + Printable.line(reply));
        }
    }

    /** From the server's own record of the decision. */
    private void explain() {
        Decision decision = decisions.recent().get(0);
        Finding finding = decision.finding();
        String cause = finding.lists().isEmpty()
                ? finding.detail()
                : "a hit in the list " + String.join(", ", finding.lists());
        out.println("     why: in the context " + decision.context() + ", " + cause
                + (finding.place().isEmpty() ? "" : " (" + finding.place() + ")"));
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
