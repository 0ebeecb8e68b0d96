package org.jamesdnsbl.core.content.spamd;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/** Asks Rspamd for scores, by its own protocol. No call blocks, and no thread waits for an answer. */
public final class Rspamd implements AutoCloseable {
    /** Rspamd gives up on a request whose header is much larger. */
    private static final int MAX_RECIPIENTS = 50;

    private static final Pattern SUCCESS = Pattern.compile("HTTP/1\\.\\d +200\\b");
    private static final Pattern HEADER_END = Pattern.compile("\n\r?\n");
    private static final Pattern LENGTH =
            Pattern.compile("^Content-Length: *(\\d{1,9})", Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    private final ScoreService service;
    private final String ourHostname;

    public Rspamd(Settings settings, Dns dns) {
        this.ourHostname = settings.hostname();
        this.service = new ScoreService(
                "rspamd",
                settings.get(Setting.RSPAMD_ADDRESS),
                settings.get(Setting.RSPAMD_TIMEOUT),
                settings.get(Setting.RSPAMD_MAX_SIZE),
                dns,
                Rspamd::isWhole);
    }

    /**
     * The message's score. Never fails: it is empty, and the cause is logged, if the message is beyond {@code
     * rspamd.max_size} or Rspamd gives none within {@code rspamd.timeout}. Completing the future hangs up.
     *
     * @param clientName null if the client has no confirmed name
     */
    public CompletableFuture<OptionalDouble> score(
            MessageBytes message,
            @Nullable InetAddress client,
            @Nullable String clientName,
            @Nullable String helo,
            @Nullable Address sender,
            List<Address> recipients) {
        // HTTP/1.0, so that a proxy in between does not cut the answer into chunks.
        StringBuilder head = new StringBuilder("POST /checkv2 HTTP/1.0\r\n");
        add(head, "MTA-Name", ourHostname);
        add(head, "IP", client == null ? null : InetAddresses.toAddrString(client));
        add(head, "Hostname", clientName);
        add(head, "Helo", helo);
        add(head, "From", sender == null ? null : "<" + sender.text() + ">");
        recipients.stream().limit(MAX_RECIPIENTS).forEach(recipient -> add(head, "Rcpt", "<" + recipient.text() + ">"));
        add(head, "Content-Length", Long.toString(message.size()));
        return service.score(head + "\r\n", message, Rspamd::scoreIn);
    }

    /** Completes if Rspamd answers within {@code rspamd.timeout}; otherwise fails with the cause. */
    public CompletableFuture<Void> ping() {
        return service.request("GET /ping HTTP/1.0\r\n\r\n", MessageBytes.of(new byte[0]))
                .thenAccept(Rspamd::body);
    }

    @Override
    public void close() {
        service.close();
    }

    private static void add(StringBuilder head, String name, @Nullable String value) {
        if (value != null && !value.isBlank()) {
            head.append(name)
                    .append(": ")
                    .append(CONTROL.matcher(value).replaceAll(" "))
                    .append("\r\n");
        }
    }

    private static boolean isWhole(String reply) {
        Matcher end = HEADER_END.matcher(reply);
        if (!end.find()) {
            return false;
        }
        Matcher length = LENGTH.matcher(reply).region(0, end.end());
        return length.find() && reply.length() - end.end() >= Integer.parseInt(length.group(1));
    }

    private static String body(String reply) {
        Matcher end = HEADER_END.matcher(reply);
        if (!SUCCESS.matcher(reply).lookingAt() || !end.find()) {
            throw ScoreService.unexpected(reply);
        }
        return reply.substring(end.end());
    }

    /** Each symbol has a {@code score} too; only that of the outermost object counts. */
    private static double scoreIn(String reply) {
        try (JsonParser json = Parsers.JSON.createParser(body(reply))) {
            if (json.nextToken() == JsonToken.START_OBJECT) {
                while (json.nextToken() == JsonToken.FIELD_NAME) {
                    boolean wanted = json.currentName().equals("score");
                    JsonToken value = json.nextToken();
                    if (wanted && value != null && value.isNumeric()) {
                        double score = json.getDoubleValue();
                        // Fails if the answer was cut off, perhaps within the number.
                        json.nextToken();
                        return score;
                    }
                    json.skipChildren();
                }
            }
        } catch (IOException notJson) {
            throw ScoreService.unexpected(reply);
        }
        throw ScoreService.unexpected(reply);
    }

    /** Loaded with the first answer. */
    private static final class Parsers {
        static final JsonFactory JSON = new JsonFactory();
    }
}
