package org.jamesdnsbl.core.forward;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.tls.TlsRule;

/**
 * Where a lane leads. All of it is in the lane's name, so stored mail needs no other record of its destination:
 * {@code relay a:25 b:25}, {@code relay a:25 tls=verify /etc/ca.pem}, {@code gateway g:25} or {@code mx example.org}.
 */
record Way(Kind kind, String target) {
    private static final String TLS = " tls=";

    enum Kind {
        RELAY,
        GATEWAY,
        MX;

        private final String prefix = name().toLowerCase(Locale.ROOT) + " ";

        String prefix() {
            return prefix;
        }
    }

    static Way relay(Route route) {
        StringJoiner hosts = new StringJoiner(" ");
        route.primaries().forEach(primary -> hosts.add(primary.toString()));
        TlsRule tls = route.tls();
        String terms = tls.isMandatory()
                ? TLS
                        + tls.level().name().toLowerCase(Locale.ROOT)
                        + tls.caFile().map(file -> " " + file).orElse("")
                : "";
        return new Way(Kind.RELAY, hosts + terms);
    }

    /** Empty for the spool and for held mail. */
    static Optional<Way> ofLane(String lane) {
        return Arrays.stream(Kind.values())
                .filter(kind -> lane.startsWith(kind.prefix()))
                .findFirst()
                .map(kind -> new Way(kind, lane.substring(kind.prefix().length())));
    }

    String lane() {
        return kind.prefix() + target;
    }

    boolean isByMx() {
        return kind == Kind.MX;
    }

    /** The hosts of a way that is not by MX. */
    List<Endpoint> endpoints() {
        return Arrays.stream(target.split(TLS, 2)[0].split(" "))
                .map(text -> Endpoint.parse(text, Endpoint.SMTP_PORT))
                .toList();
    }

    /** What a way to primaries demands. */
    TlsRule tls() {
        int start = target.indexOf(TLS);
        if (start < 0) {
            return TlsRule.MAY;
        }
        String[] words = target.substring(start + TLS.length()).split(" ", 2);
        return new TlsRule(
                TlsRule.Level.valueOf(words[0].toUpperCase(Locale.ROOT)),
                words.length > 1 ? Optional.of(Path.of(words[1])) : Optional.empty());
    }
}
