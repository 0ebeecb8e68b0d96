package org.jamesdnsbl.core.forward;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import org.jamesdnsbl.core.address.Endpoint;

/** Where a lane leads. All of it is in the lane's name, so stored mail needs no other record of its destination. */
record Way(Kind kind, String target) {
    enum Kind {
        RELAY,
        GATEWAY,
        MX;

        String prefix() {
            return name().toLowerCase(Locale.ROOT) + " ";
        }
    }

    static Way relay(List<Endpoint> primaries) {
        StringJoiner target = new StringJoiner(" ");
        primaries.forEach(primary -> target.add(primary.toString()));
        return new Way(Kind.RELAY, target.toString());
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
        return Arrays.stream(target.split(" "))
                .map(text -> Endpoint.parse(text, Endpoint.SMTP_PORT))
                .toList();
    }
}
