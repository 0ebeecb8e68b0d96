package org.jamesdnsbl.core.forward;

import java.net.InetAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** Splits an envelope into those that can each travel in one SMTP transaction, and gives each its lane. */
final class Router {
    /** What every server must take in one transaction (RFC 5321, 4.5.3.1.8). */
    static final int MAX_RECIPIENTS = 100;

    private record Place(String lane, boolean routed, String holdReason) {
        boolean isHeld() {
            return lane.equals(Lane.HELD);
        }
    }

    /** @param heldDomain keeps held mail apart by domain, so that one customer's can be released alone */
    private record Copy(Place place, List<String> headers, String heldDomain) {}

    private final Routing routing;
    private final Place unrouted;
    private final boolean hasGateway;
    private final Clock clock;

    Router(Routing routing, Settings settings, Clock clock) {
        this.routing = routing;
        this.clock = clock;
        Optional<Endpoint> gateway = settings.get(Setting.OUTBOUND_GATEWAY);
        hasGateway = gateway.isPresent();
        boolean loops = gateway.filter(host -> isOurs(host, settings)).isPresent();
        unrouted = loops
                ? new Place(Lane.HELD, false, "outbound.gateway is this server, so the mail would come back to us")
                : new Place(
                        Way.Kind.GATEWAY.prefix()
                                + gateway.map(Endpoint::toString).orElse(""),
                        false,
                        "");
    }

    private static boolean isOurs(Endpoint gateway, Settings settings) {
        boolean local = gateway.host().equals("localhost")
                || gateway.literal().filter(InetAddress::isLoopbackAddress).isPresent();
        return settings.get(Setting.SMTP_LISTEN).stream()
                .filter(listener -> listener.port() == gateway.port())
                .anyMatch(listener -> listener.equals(gateway)
                        || (local
                                && listener.literal()
                                        .filter(InetAddress::isAnyLocalAddress)
                                        .isPresent()));
    }

    /** By the routes in force now. */
    List<Envelope> place(Envelope envelope) {
        return split(envelope, recipient -> placeOf(recipient, envelope.routed()));
    }

    /** Held mail remembers who had a route, in case that is gone by the time it is released. */
    List<Envelope> hold(Envelope envelope, String reason) {
        return split(
                envelope,
                recipient -> new Place(
                        Lane.HELD, placeOf(recipient, envelope.routed()).routed(), reason));
    }

    private List<Envelope> split(Envelope envelope, Function<Address, Place> places) {
        Map<Copy, List<Recipient>> copies = new LinkedHashMap<>();
        for (Recipient recipient : envelope.recipients()) {
            Place place = places.apply(recipient.address());
            Copy copy = new Copy(
                    place,
                    recipient.headers(),
                    place.isHeld() ? recipient.address().domain() : "");
            copies.computeIfAbsent(copy, key -> new ArrayList<>()).add(recipient);
        }
        List<Envelope> placed = new ArrayList<>();
        copies.forEach((copy, recipients) -> {
            Place place = copy.place();
            for (int from = 0; from < recipients.size(); from += MAX_RECIPIENTS) {
                Envelope part = envelope.in(place.lane(), place.routed())
                        .to(recipients.subList(from, Math.min(recipients.size(), from + MAX_RECIPIENTS)));
                placed.add(place.isHeld() ? part.held(clock.millis(), place.holdReason()) : part);
            }
        });
        return placed;
    }

    /** Whether a change of routes has left the envelope in the right lane. */
    boolean fits(Envelope envelope) {
        for (Recipient recipient : envelope.recipients()) {
            if (!placeOf(recipient.address(), envelope.routed()).lane().equals(envelope.lane())) {
                return false;
            }
        }
        return true;
    }

    private Place placeOf(Address recipient, boolean routed) {
        Optional<List<Endpoint>> primaries = routing.primaries(recipient);
        if (primaries.isPresent()) {
            return new Place(Way.relay(primaries.get()).lane(), true, "");
        }
        if (routed) {
            return new Place(Lane.HELD, true, "its relay route is gone");
        }
        return hasGateway ? unrouted : new Place(new Way(Way.Kind.MX, recipient.domain()).lane(), false, "");
    }
}
