package org.jamesdnsbl.core.settings;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.tls.TlsRule;

/** Parsers for the values of settings. Each throws {@link IllegalArgumentException} with what it expected. */
public final class Values {
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d{1,10})\\s*([a-z]*)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Map<String, Long> BYTES = Map.of(
            "", 1L, "b", 1L, "k", 1L << 10, "kb", 1L << 10, "m", 1L << 20, "mb", 1L << 20, "g", 1L << 30, "gb",
            1L << 30);

    private Values() {}

    public static Duration duration(String text) {
        return Duration.ofMillis(scaled(
                text,
                MILLIS,
                Duration.ofDays(3650).toMillis(),
                "a duration such as 500ms, 10s, 5m, 2h or 10d, above zero and up to ten years"));
    }

    static long size(String text) {
        return scaled(text, BYTES, 1L << 30, "a size such as 500KB or 50MB, above zero and up to 1GB");
    }

    static Duration durationOrZero(String text) {
        return isZero(text, MILLIS)
                ? Duration.ZERO
                : Duration.ofMillis(scaled(
                        text,
                        MILLIS,
                        Duration.ofDays(3650).toMillis(),
                        "a duration such as 12h or 30d, up to ten years, or 0 for off"));
    }

    static long diskSizeOrZero(String text) {
        return isZero(text, BYTES)
                ? 0
                : scaled(text, BYTES, 1L << 40, "a size such as 500MB or 2GB, up to 1024GB, or 0 for off");
    }

    private static boolean isZero(String text, Map<String, Long> units) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.toLowerCase(Locale.ROOT));
        return text.equals("0")
                || text.equalsIgnoreCase("off")
                || (parts.matches() && units.containsKey(parts.group(2)) && Long.parseLong(parts.group(1)) == 0);
    }

    static int count(String text) {
        return (int) scaled(text, Map.of("", 1L), Integer.MAX_VALUE, "a whole number above zero");
    }

    private static long scaled(String text, Map<String, Long> units, long max, String expected) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.toLowerCase(Locale.ROOT));
        Long unit = parts.matches() ? units.get(parts.group(2)) : null;
        long number = unit == null ? 0 : Long.parseLong(parts.group(1));
        if (unit == null || number == 0 || number > max / unit) {
            throw new IllegalArgumentException(expected);
        }
        return number * unit;
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("true or false");
        };
    }

    static TlsRule.Level tlsLevel(String text) {
        return Arrays.stream(TlsRule.Level.values())
                .filter(level -> level.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("may, encrypt or verify"));
    }

    static String hostName(String text) {
        if (text.contains(":")) {
            throw new IllegalArgumentException("a host name without a port");
        }
        return Endpoint.parse(text, Endpoint.SMTP_PORT).host();
    }

    static Address address(String text) {
        Address address = Address.of(text);
        if (address.local().isEmpty()
                || address.domain().isEmpty()
                || !address.text().matches("[!-~&&[^<>,]]+")) {
            throw new IllegalArgumentException("one mail address in ASCII, such as postmaster@example.net");
        }
        return address;
    }

    static InetSocketAddress nameServer(String text) {
        Endpoint server = Endpoint.parse(text, 53);
        InetAddress address =
                server.literal().orElseThrow(() -> new IllegalArgumentException("an IP address, not a name"));
        return new InetSocketAddress(address, server.port());
    }

    static URI redisUrl(String text) {
        String expected = "a URL such as redis://127.0.0.1:6379 or rediss://:password@redis.example.net";
        try {
            URI url = new URI(text);
            String authority = url.getRawAuthority();
            if (authority == null || !("redis".equals(url.getScheme()) || "rediss".equals(url.getScheme()))) {
                throw new IllegalArgumentException(expected);
            }
            // URI knows no host that has an underscore, as containers' names do.
            Endpoint.parse(authority.substring(authority.lastIndexOf('@') + 1), 1);
            return url;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(expected, e);
        }
    }

    static Function<String, Endpoint> endpoint(int defaultPort) {
        return text -> Endpoint.parse(text, defaultPort);
    }

    static <T> Function<String, Optional<T>> optional(Function<String, T> parser) {
        return text -> isNone(text) ? Optional.empty() : Optional.of(parser.apply(text));
    }

    static <T> Function<String, List<T>> list(Function<String, T> parser) {
        return text -> isNone(text)
                ? List.of()
                : Arrays.stream(text.split("[,\\s]+"))
                        .filter(item -> !item.isEmpty())
                        .map(parser)
                        .toList();
    }

    private static boolean isNone(String text) {
        return text.isEmpty() || text.equalsIgnoreCase("none") || text.equalsIgnoreCase("off");
    }
}
