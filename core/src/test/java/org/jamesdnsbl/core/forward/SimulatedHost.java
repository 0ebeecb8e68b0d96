package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.smtp.SmtpException;
import org.jamesdnsbl.core.smtp.Transcript;
import org.jamesdnsbl.core.support.MessageBytes;

/** A mail server on a {@link Timeline}. Each reply takes a tenth of a second. */
final class SimulatedHost {
    static final long SLOW_GREETING_MILLIS = 8000;

    private static final long REPLY_MILLIS = 100;
    private static final Reply OK = new Reply(250, null, "ok");

    enum Habit {
        WORKS,
        GREETS_SLOWLY,
        TAKES_ONE_CONNECTION,
        TAKES_ONE_MESSAGE_A_CONNECTION,
        TAKES_TWO_RECIPIENTS,
        IS_DOWN,
        NEVER_GREETS,
        REFUSES_TO_GREET,
        HANGS_UP_AT_MAIL,
        CLOSES_AT_RCPT,
        HANGS_UP_IN_DATA,
        FALLS_SILENT,
        DEFERS,
        KNOWS_NOBODY,
        BLOCKS_US;

        boolean works() {
            return compareTo(IS_DOWN) < 0;
        }

        /** Whether mail that reaches it waits, by right, however well the other hosts work. */
        boolean delays() {
            return this == FALLS_SILENT || this == DEFERS;
        }

        /** Whether mail gets past it to the next host without a time-out. */
        boolean passesOn() {
            return !works() && compareTo(FALLS_SILENT) < 0;
        }
    }

    record Arrival(long time, String sender, String recipient, String text) {}

    final String address;
    final List<Arrival> arrivals = new ArrayList<>();
    /** Addresses for which MAIL or RCPT gets this reply. */
    final Map<String, Reply> replies = new HashMap<>();
    /** Recipients for which RCPT is never answered. */
    final Set<String> tarpit = new HashSet<>();

    Habit habit = Habit.WORKS;
    int calls;
    int mostOpen;
    /** When it last stopped falling silent or deferring. */
    long delayedUntil;

    private final Timeline time;
    private final Set<Connection> open = new LinkedHashSet<>();

    SimulatedHost(String address, Timeline time) {
        this.address = address;
        this.time = time;
    }

    /** As after a restart: greeted connections are reset, and calls that it never answered stay unanswered. */
    void become(Habit next) {
        delayedUntil = habit.delays() ? time.ticks() : delayedUntil;
        habit = next;
        List.copyOf(open).forEach(Connection::close);
    }

    List<Arrival> received(String recipient) {
        return arrivals.stream()
                .filter(one -> one.recipient().equals(recipient))
                .toList();
    }

    CompletableFuture<SmtpDialogue> dial() {
        calls++;
        CompletableFuture<SmtpDialogue> call = new CompletableFuture<>();
        if (habit == Habit.NEVER_GREETS) {
            time.after(
                    Transfer.COMMAND_TIMEOUT.toMillis(),
                    () -> call.completeExceptionally(SmtpException.timedOut("a reply")));
        } else {
            time.after(habit == Habit.GREETS_SLOWLY ? SLOW_GREETING_MILLIS : REPLY_MILLIS, () -> greet(call));
        }
        return call;
    }

    private void greet(CompletableFuture<SmtpDialogue> call) {
        if (habit == Habit.IS_DOWN) {
            call.completeExceptionally(new SmtpException("cannot connect"));
        } else if (habit == Habit.REFUSES_TO_GREET || (habit == Habit.TAKES_ONE_CONNECTION && !open.isEmpty())) {
            call.completeExceptionally(new SmtpException("refused us in its greeting", new Reply(421, null, "busy")));
        } else if (!call.isDone()) {
            Connection connection = new Connection();
            open.add(connection);
            mostOpen = Math.max(mostOpen, open.size());
            call.complete(connection);
        }
    }

    private final class Connection implements SmtpDialogue {
        private final List<String> accepted = new ArrayList<>();
        private String sender;
        private int sent;
        private Runnable onClose = () -> {};

        @Override
        public CompletableFuture<Transcript> exchange(List<String> lines, Duration timeout) {
            List<Reply> said = new ArrayList<>();
            for (String line : lines) {
                if (isOpen() && (habit == Habit.FALLS_SILENT || tarpit.contains(path(line)))) {
                    return silence(said, timeout);
                }
                Reply reply = isOpen() ? answer(line) : null;
                if (reply != null) {
                    said.add(reply);
                }
                if (reply == null || reply.code() == 421) {
                    close();
                    return time.later(REPLY_MILLIS, new Transcript(said, new SmtpException("closed the connection")));
                }
            }
            return time.later(REPLY_MILLIS, new Transcript(said, null));
        }

        private CompletableFuture<Transcript> silence(List<Reply> said, Duration timeout) {
            CompletableFuture<Transcript> end =
                    time.later(timeout.toMillis(), new Transcript(said, SmtpException.timedOut("a reply")));
            onClose = () -> end.complete(new Transcript(said, new SmtpException("closed the connection")));
            return end;
        }

        private static String path(String line) {
            return line.contains("<") ? line.substring(line.indexOf('<') + 1, line.indexOf('>')) : "";
        }

        private Reply answer(String line) {
            if (line.startsWith("MAIL")) {
                sender = path(line);
                accepted.clear();
                boolean spent = habit == Habit.TAKES_ONE_MESSAGE_A_CONNECTION && sent > 0;
                return habit == Habit.HANGS_UP_AT_MAIL
                        ? null
                        : replies.getOrDefault(sender, spent ? new Reply(421, null, "one only") : OK);
            } else if (line.startsWith("RCPT")) {
                Reply reply = replies.getOrDefault(path(line), toRecipient());
                if (reply.isPositive()) {
                    accepted.add(path(line));
                }
                return reply;
            }
            return line.equals("DATA") ? new Reply(accepted.isEmpty() ? 554 : 354, null, "") : OK;
        }

        private Reply toRecipient() {
            return switch (habit) {
                case TAKES_TWO_RECIPIENTS -> accepted.size() < 2 ? OK : new Reply(421, "4.7.0", "too many");
                case CLOSES_AT_RCPT -> new Reply(421, "4.2.1", "busy");
                case DEFERS -> new Reply(450, "4.2.0", "later");
                case KNOWS_NOBODY -> new Reply(550, "5.1.1", "unknown");
                case BLOCKS_US -> new Reply(554, "5.7.1", "Client host rejected");
                default -> OK;
            };
        }

        @Override
        public CompletableFuture<Reply> data(byte[] prefix, MessageBytes body, Duration timeout) {
            if (!isOpen() || habit == Habit.HANGS_UP_IN_DATA) {
                close();
                return CompletableFuture.failedFuture(new SmtpException("closed the connection"));
            }
            try (InputStream in = body.open()) {
                String text = new String(prefix, UTF_8) + new String(in.readAllBytes(), UTF_8);
                accepted.forEach(recipient -> arrivals.add(new Arrival(time.ticks(), sender, recipient, text)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            sent++;
            return time.later(REPLY_MILLIS, OK);
        }

        @Override
        public boolean supports(String extension) {
            return false;
        }

        @Override
        public boolean isOpen() {
            return open.contains(this);
        }

        @Override
        public InetAddress localAddress() {
            return InetAddress.getLoopbackAddress();
        }

        @Override
        public String greetingName() {
            return "primary.example";
        }

        @Override
        public void quit() {
            close();
        }

        @Override
        public void close() {
            open.remove(this);
            onClose.run();
        }
    }
}
