package org.jamesdnsbl.admin;

import com.google.common.cache.CacheBuilder;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jamesdnsbl.core.tokens.Tokens;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells who bears a token, and throttles clients that send wrong ones. A right token always passes: behind a proxy all
 * customers share one address, and a stranger must not be able to lock them out.
 */
public final class Gate {
    private static final Logger LOG = LoggerFactory.getLogger(Gate.class);
    private static final String SCHEME = "Bearer ";
    private static final int FAILURES_PER_WINDOW = 20;
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_CLIENTS = 10_000;
    private static final int IPV6_NETWORK_BYTES = 8;

    private final Tokens tokens;
    private final Predicate<String> isOperators;
    private final ConcurrentMap<String, AtomicInteger> failures = CacheBuilder.newBuilder()
            .maximumSize(MAX_CLIENTS)
            .expireAfterWrite(WINDOW)
            .<String, AtomicInteger>build()
            .asMap();

    /** @param isOperators whether a token is the operator's; it is given the empty string if none was sent */
    public Gate(Path dataFolder, Predicate<String> isOperators) {
        this.tokens = new Tokens(dataFolder);
        this.isOperators = isOperators;
    }

    /** @param authorization the header's value */
    public Optional<Viewer> admit(@Nullable String authorization) {
        String token = token(authorization);
        return isOperators.test(token)
                ? Optional.of(Viewer.OPERATOR)
                : tokens.contextOf(token).map(Viewer::new);
    }

    /** The answer for one who was not admitted: 401, or 429 once the client has sent too many wrong tokens. */
    public WebReply turnAway(WebRequest request, @Nullable String authorization, InetAddress client) {
        if (!token(authorization).isEmpty() && countFailure(client)) {
            return WebReply.error(429, "too many wrong tokens from this address")
                    .with("Retry-After", Long.toString(WINDOW.toSeconds()));
        }
        // A browser cannot send the token until it has the page that asks for it. The page itself holds no data.
        boolean page = request.path().equals(Portal.BASE) || request.path().equals(Portal.BASE + "/");
        return (page ? StatusPage.reply(401) : WebReply.error(401, "send your token as Authorization: Bearer TOKEN"))
                .with("WWW-Authenticate", "Bearer realm=\"dnsbl\"");
    }

    private boolean countFailure(InetAddress client) {
        byte[] bytes = client.getAddress();
        String network = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, IPV6_NETWORK_BYTES));
        AtomicInteger first = new AtomicInteger();
        AtomicInteger known = failures.putIfAbsent(network, first);
        int count = (known == null ? first : known).incrementAndGet();
        if (count == FAILURES_PER_WINDOW + 1) {
            LOG.warn("{} keeps sending wrong tokens to the admin port", InetAddresses.toAddrString(client));
        }
        return count > FAILURES_PER_WINDOW;
    }

    private static String token(@Nullable String authorization) {
        return authorization != null && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? authorization.substring(SCHEME.length()).strip()
                : "";
    }
}
