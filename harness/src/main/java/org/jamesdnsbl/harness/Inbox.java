package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A user's inbox on a stock James, read over IMAP. */
public final class Inbox {
    private static final Pattern LITERAL = Pattern.compile("\\{(\\d+)}\r\n$");

    private final int port;
    private final String user;

    Inbox(int port, String user) {
        this.port = port;
        this.user = user;
    }

    /** Waits up to 30 seconds for a message that holds this text. */
    public Delivery await(String part) {
        // Not fetched again, because James 3.9 may leave a message out of one answer that it had in the last.
        List<Delivery> found = new ArrayList<>();
        Waiting.until(
                Waiting.PATIENCE,
                () -> !found.isEmpty() || found.addAll(holding(part)),
                () -> user + " had no message with " + part);
        return found.get(0);
    }

    /** The messages so far that hold this text. A mailbox keeps the sender only as a Return-Path header. */
    public List<Delivery> holding(String part) {
        return Io.get(this::fetchAll).stream()
                .filter(text -> text.contains(part))
                .map(text -> new Delivery("", List.of(user), text, false))
                .toList();
    }

    private List<String> fetchAll() throws IOException {
        try (Wire wire = new Wire(new Socket(Ports.LOOPBACK, port))) {
            wire.socket().setSoTimeout((int) Waiting.PATIENCE.toMillis());
            ask(wire, "LOGIN \"" + user + "\" \"" + MailLab.PASSWORD + "\"");
            ask(wire, "EXAMINE INBOX");
            return ask(wire, "UID FETCH 1:* BODY[]");
        }
    }

    /** Returns the literals of the response. */
    private static List<String> ask(Wire wire, String command) throws IOException {
        wire.writeLine("a " + command);
        List<String> literals = new ArrayList<>();
        for (String line = wire.readLine(); !line.startsWith("a OK"); line = wire.readLine()) {
            if (line.startsWith("a BAD") && line.contains("Invalid messageset")) {
                // James's answer to 1:* in an empty mailbox.
                break;
            }
            if (line.isEmpty() || line.startsWith("a ")) {
                throw new AssertionError("IMAP answered " + command + " with: " + line);
            }
            Matcher literal = LITERAL.matcher(line);
            if (literal.find()) {
                literals.add(wire.read(Integer.parseInt(literal.group(1))));
            }
        }
        return literals;
    }
}
