package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One connection to a {@link Primary}. */
final class PrimarySession {
    private static final String OK = "250 2.0.0 ok";
    private static final String OUT_OF_ORDER = "503 5.5.1 out of order";

    private final Primary primary;
    private final Wire wire;
    private final List<String> recipients = new ArrayList<>();
    private @Nullable String sender;

    PrimarySession(Primary primary, Wire wire) {
        this.primary = primary;
        this.wire = wire;
    }

    void run() throws IOException {
        boolean serving = say(primary.replyTo(Primary.CONNECT, Primary.CONNECT, "", "220 primary.example ESMTP"));
        for (String raw = wire.readLine(); !raw.isEmpty(); raw = wire.readLine()) {
            String line = new String(raw.getBytes(ISO_8859_1), UTF_8).strip();
            String verb = line.split(" ", 2)[0].toUpperCase(Locale.ROOT);
            primary.recordCommand(line);
            if (verb.equals("QUIT")) {
                say(primary.replyTo(line, verb, "", "221 2.0.0 bye"));
                return;
            }
            if (serving) {
                obey(line, verb);
            } else {
                say(OUT_OF_ORDER);
            }
        }
    }

    private void obey(String line, String verb) throws IOException {
        int open = line.indexOf('<');
        int close = line.lastIndexOf('>');
        String address = open >= 0 && close > open ? line.substring(open + 1, close) : "";
        boolean inOrder =
                switch (verb) {
                    case "MAIL" -> sender == null;
                    case "RCPT" -> sender != null;
                    case "DATA" -> !recipients.isEmpty();
                    default -> true;
                };
        if (!say(inOrder ? primary.replyTo(line, verb, address, usualReply(verb)) : OUT_OF_ORDER)) {
            return;
        }
        switch (verb) {
            case "MAIL" -> sender = address;
            case "RCPT" -> recipients.add(address);
            case "DATA" -> receive();
            case "STARTTLS" -> wire.startTls(false);
            case "RSET", "EHLO", "HELO" -> reset();
            default -> {}
        }
    }

    private String usualReply(String verb) {
        return switch (verb) {
            case "EHLO" -> capabilities();
            case "DATA" -> "354 go on";
            case "STARTTLS" -> "220 2.0.0 ready";
            case "HELO", "MAIL", "RCPT", "RSET", "NOOP" -> OK;
            default -> "502 5.5.2 not implemented";
        };
    }

    private String capabilities() {
        List<String> lines = new ArrayList<>(List.of("primary.example"));
        lines.addAll(primary.offeredExtensions());
        lines.removeIf(keyword -> wire.isSecure() && keyword.equals("STARTTLS"));
        String last = lines.remove(lines.size() - 1);
        return lines.stream().map(line -> "250-" + line + "\r\n").collect(Collectors.joining()) + "250 " + last;
    }

    private void receive() throws IOException {
        StringBuilder text = new StringBuilder();
        for (String line = wire.readLine(); !line.equals(".\r\n"); line = wire.readLine()) {
            if (line.isEmpty()) {
                throw new EOFException();
            }
            text.append(line, line.startsWith(".") ? 1 : 0, line.length());
        }
        String reply = primary.replyTo(Primary.END_OF_DATA, Primary.END_OF_DATA, "", "250 2.0.0 queued");
        if (reply.startsWith("2")) {
            primary.recordDelivery(
                    this,
                    new Delivery(requireNonNull(sender), List.copyOf(recipients), text.toString(), wire.isSecure()));
        }
        reset();
        say(reply);
    }

    private void reset() {
        sender = null;
        recipients.clear();
    }

    /** Returns whether the reply lets the client go on. */
    private boolean say(String reply) throws IOException {
        if (reply.equals(Primary.SILENCE)) {
            wire.socket().getInputStream().transferTo(OutputStream.nullOutputStream());
        }
        if (reply.equals(Primary.SILENCE) || reply.equals(Primary.HANG_UP)) {
            throw new EOFException();
        }
        wire.writeLine(reply);
        return reply.startsWith("2") || reply.startsWith("3");
    }
}
