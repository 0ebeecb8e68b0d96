package org.jamesdnsbl.core.content.spamd;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;

/** Asks spamd for scores. No call blocks, and no thread waits for an answer. */
public final class Spamd implements AutoCloseable {
    private static final Pattern SUCCESS = Pattern.compile("SPAMD/\\S+ +0\\b");
    private static final Pattern END = Pattern.compile("\n\r?\n|PONG\r?\n\\z");
    private static final Pattern SCORE = Pattern.compile(
            "^Spam *: *\\w+ *; *([-+]?\\d{1,9}(?:\\.\\d+)?) */", Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private final ScoreService service;

    public Spamd(Settings settings, Dns dns) {
        this.service = new ScoreService(
                "spamd",
                settings.get(Setting.SPAMD_ADDRESS),
                settings.get(Setting.SPAMD_TIMEOUT),
                settings.get(Setting.SPAMD_MAX_SIZE),
                dns,
                reply -> END.matcher(reply).find());
    }

    /**
     * The message's score. Never fails: it is empty, and the cause is logged, if the message is beyond {@code
     * spamd.max_size} or spamd gives none within {@code spamd.timeout}. Completing the future hangs up.
     */
    public CompletableFuture<OptionalDouble> score(MessageBytes message) {
        return score(message, null);
    }

    /** The same, with the envelope sender where SpamAssassin trusts it: above every {@code Received} field. */
    public CompletableFuture<OptionalDouble> score(MessageBytes message, @Nullable Address sender) {
        String field = sender == null ? "" : "Return-Path: <" + Printable.line(sender.text()) + ">\r\n";
        long length = field.getBytes(UTF_8).length + message.size();
        return service.score(
                "CHECK SPAMC/1.5\r\nContent-length: " + length + "\r\n\r\n" + field, message, Spamd::scoreIn);
    }

    /** Completes if spamd answers within {@code spamd.timeout}; otherwise fails with the cause. */
    public CompletableFuture<Void> ping() {
        return service.request("PING SPAMC/1.5\r\n\r\n", MessageBytes.of(new byte[0]))
                .thenAccept(reply -> {
                    if (!SUCCESS.matcher(reply).lookingAt()) {
                        throw ScoreService.unexpected(reply);
                    }
                });
    }

    @Override
    public void close() {
        service.close();
    }

    private static double scoreIn(String reply) {
        Matcher score = SCORE.matcher(reply);
        if (!SUCCESS.matcher(reply).lookingAt() || !score.find()) {
            throw ScoreService.unexpected(reply);
        }
        return Double.parseDouble(score.group(1));
    }
}
