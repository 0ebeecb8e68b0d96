package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;

/**
 * One greeted connection, for one caller at a time, from any thread. Each time-out is the longest wait for one reply,
 * or for the peer to take one piece of a message.
 */
public final class SmtpConnection implements SmtpDialogue, AutoCloseable {
    private static final Duration QUIT_TIMEOUT = Duration.ofSeconds(2);
    private static final int MAX_WORDS = 20;
    private static final Reply HUNG_UP = new Reply(421, "4.4.2", "the connection was lost after a refusal");

    private final Channel channel;
    private final ReplyReader replies;
    private final InetSocketAddress remote;
    private final Executor disk;
    private final InetAddress local;
    /** Keywords, and each keyword with each of its parameters, such as {@code AUTH PLAIN}. */
    private volatile Set<String> extensions = Set.of();

    private volatile boolean encrypted;
    private volatile String greetingName = "";
    private volatile boolean ending;

    SmtpConnection(Channel channel, ReplyReader replies, InetSocketAddress remote, Executor disk) {
        this.channel = channel;
        this.replies = replies;
        this.remote = remote;
        this.disk = disk;
        this.local = ((InetSocketAddress) channel.localAddress()).getAddress();
    }

    /** The line has no line ending. If it holds CR, LF or NUL, nothing is sent and the future fails. */
    public CompletableFuture<Reply> command(String line, Duration timeout) {
        return send(List.of(line), timeout).get(0).thenApply(ReplyReader.Lines::reply);
    }

    /**
     * One reply for each line: in one write if the peer offers PIPELINING, else one by one. Every line is sent,
     * whatever the replies. If the peer hangs up right after a 4xx or 5xx, that refusal is not lost: the remaining
     * lines get a 421.
     */
    public CompletableFuture<List<Reply>> commands(List<String> lines, Duration timeout) {
        return exchange(lines, timeout).thenApply(heard -> {
            SmtpException failure = heard.failure();
            return failure == null ? heard.replies() : pad(heard.replies(), lines.size(), failure);
        });
    }

    @Override
    public CompletableFuture<Transcript> exchange(List<String> lines, Duration timeout) {
        List<CompletableFuture<ReplyReader.Lines>> pipelined = supports("PIPELINING") ? send(lines, timeout) : null;
        List<Reply> received = new ArrayList<>(lines.size());
        CompletableFuture<?> done = completedFuture(null);
        for (int i = 0; i < lines.size(); i++) {
            int index = i;
            done = done.thenCompose(previous -> pipelined == null
                            ? send(List.of(lines.get(index)), timeout).get(0)
                            : pipelined.get(index))
                    .thenAccept(reply -> received.add(reply.reply()));
        }
        return done.handle(
                (ignored, failure) -> new Transcript(received, failure == null ? null : SmtpException.from(failure)));
    }

    private static List<Reply> pad(List<Reply> received, int wanted, SmtpException cause) {
        if (received.isEmpty() || received.get(received.size() - 1).code() < 400 || cause.isTimeout()) {
            throw cause;
        }
        received.addAll(Collections.nCopies(wanted - received.size(), HUNG_UP));
        return received;
    }

    @Override
    public CompletableFuture<Reply> data(byte[] prefix, MessageBytes body, Duration timeout) {
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        onNetworkThread(List.of(reply), () -> new Upload(channel, replies, disk, prefix, body).start(reply, timeout));
        return reply;
    }

    @Override
    public boolean supports(String extension) {
        return extensions.contains(extension.toUpperCase(Locale.ROOT));
    }

    boolean offers(String extension, String parameter) {
        return extensions.contains(extension + " " + parameter);
    }

    @Override
    public boolean isOpen() {
        return !ending && channel.isActive();
    }

    public boolean isEncrypted() {
        return encrypted;
    }

    void encrypted() {
        encrypted = true;
    }

    @Override
    public InetAddress localAddress() {
        return local;
    }

    public InetSocketAddress remote() {
        return remote;
    }

    @Override
    public String greetingName() {
        return greetingName;
    }

    @Override
    public void quit() {
        ending = true;
        command("QUIT", QUIT_TIMEOUT).whenComplete((reply, failure) -> close());
    }

    @Override
    public void close() {
        ending = true;
        onNetworkThread(List.of(), () -> replies.fail(new SmtpException("we closed the connection")));
    }

    void greetedBy(String greeting) {
        greetingName = Printable.line(firstWord(greeting)).toLowerCase(Locale.ROOT);
    }

    void offered(List<String> ehloLines) {
        Set<String> offers = new HashSet<>();
        ehloLines.stream().skip(1).forEach(line -> {
            String[] words = line.strip().toUpperCase(Locale.ROOT).split("[ =]+", MAX_WORDS);
            offers.add(words[0]);
            for (int i = 1; i < words.length; i++) {
                offers.add(words[0] + " " + words[i]);
            }
        });
        extensions = offers;
    }

    private static String firstWord(String line) {
        return line.strip().split("[ =]", 2)[0];
    }

    Channel channel() {
        return channel;
    }

    List<CompletableFuture<ReplyReader.Lines>> send(List<String> lines, Duration timeout) {
        List<CompletableFuture<ReplyReader.Lines>> answers = new ArrayList<>(lines.size());
        StringBuilder wire = new StringBuilder();
        for (String line : lines) {
            answers.add(new CompletableFuture<>());
            wire.append(line).append("\r\n");
        }
        boolean safe = lines.stream().allMatch(SmtpConnection::isOneLine);
        onNetworkThread(answers, () -> {
            if (!safe) {
                replies.fail(new SmtpException("a command holds a line break or NUL, and was not sent"));
            }
            answers.forEach(answer -> replies.expect(answer, timeout));
            if (safe) {
                channel.writeAndFlush(Unpooled.wrappedBuffer(wire.toString().getBytes(UTF_8)))
                        .addListener(written -> {
                            // Not through the pipeline: a closed channel has no handlers, and Netty would log a trace.
                            if (!written.isSuccess()) {
                                replies.fail(SmtpException.from(written.cause()));
                            }
                        });
            }
        });
        return answers;
    }

    /** Whether the text can stand in a command. */
    public static boolean isOneLine(String text) {
        return text.indexOf('\r') < 0 && text.indexOf('\n') < 0 && text.indexOf('\0') < 0;
    }

    private void onNetworkThread(List<? extends CompletableFuture<?>> waiting, Runnable step) {
        try {
            if (channel.eventLoop().inEventLoop()) {
                step.run();
            } else {
                channel.eventLoop().execute(step);
            }
        } catch (RejectedExecutionException e) {
            waiting.forEach(future -> future.completeExceptionally(new SmtpException("we are shutting down")));
        }
    }
}
