package org.jamesdnsbl.core.forward;

import com.google.common.collect.Lists;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** Splits an envelope into those that can each travel in one SMTP transaction, and gives each its lane. */
final class Router {
    /** What every server must take in one transaction (RFC 5321, 4.5.3.1.8). */
    static final int MAX_RECIPIENTS = 100;

    /** Stored with held mail, which is known by it when the route returns. */
    private static final String ROUTE_IS_GONE = "its relay route is gone";

    private static final String FURTHER_HOP = "no bounce goes to a customer's address that names a further hop";

    private record Place(String lane, boolean routed, String holdReason) {
        boolean isHeld() {
            return lane.equals(Lane.HELD);
        }
    }

    /** @param heldDomain keeps held mail apart by domain, so that one customer's can be released alone */
    private record Copy(
            Place place, List<String> headers, Optional<Address> wireSender, boolean marked, String heldDomain) {}

    private final Routing routing;
    private final Optional<Place> gateway;
    private final Clock clock;

    Router(Routing routing, Settings settings, Clock clock) {
        this.routing = routing;
        this.clock = clock;
        gateway = settings.get(Setting.OUTBOUND_GATEWAY)
                .map(host -> new Place(new Way(Way.Kind.GATEWAY, host.toString()).lane(), false, ""));
    }

    /** By the routes in force now. Mail that changes lanes is due at once, and has tried none of its new hosts. */
    List<Envelope> place(Envelope envelope) {
        return split(envelope, recipient -> placeOf(recipient, envelope));
    }

    /** Held mail remembers who had a route, in case that is gone by the time it is released. */
    List<Envelope> hold(Envelope envelope, String reason) {
        return split(
                envelope,
                recipient -> new Place(Lane.HELD, placeOf(recipient, envelope).routed(), reason));
    }

    private List<Envelope> split(Envelope envelope, Function<Address, Place> places) {
        Map<Copy, List<Recipient>> copies = new LinkedHashMap<>();
        for (Recipient one : envelope.recipients()) {
            Place place = places.apply(one.address());
            String heldDomain = place.isHeld() ? one.address().domain() : "";
            copies.computeIfAbsent(
                            new Copy(place, one.headers(), one.wireSender(), one.marked(), heldDomain),
                            key -> new ArrayList<>())
                    .add(one);
        }
        List<Envelope> placed = new ArrayList<>();
        copies.forEach((copy, recipients) -> Lists.partition(recipients, MAX_RECIPIENTS)
                .forEach(some -> placed.add(put(envelope.to(some), copy.place()))));
        return placed;
    }

    private Envelope put(Envelope envelope, Place place) {
        Envelope moved = envelope.in(place.lane(), place.routed());
        if (place.isHeld()) {
            return moved.held(clock.millis(), place.holdReason());
        }
        return place.lane().equals(envelope.lane()) ? moved : moved.with(Math.min(moved.due(), clock.millis()), "");
    }

    /** Whether a change of routes has left the envelope in the right lane. */
    boolean fits(Envelope envelope) {
        for (Recipient recipient : envelope.recipients()) {
            if (!placeOf(recipient.address(), envelope).lane().equals(envelope.lane())) {
                return false;
            }
        }
        return true;
    }

    /** Whether this mail is held for want of a route that some of it has again. */
    boolean hasRouteAgain(Envelope held) {
        return held.note().equals(ROUTE_IS_GONE) && !fits(held);
    }

    /** Why no report may go to this sender, if none may. */
    Optional<String> barsBounce(Address sender) {
        if (sender.isNull()) {
            return Optional.of("a bounce is never bounced");
        } else if (sender.domain().isEmpty()) {
            return Optional.of("the sender has no domain");
        } else if (namesFurtherHop(sender)) {
            return Optional.of(FURTHER_HOP);
        }
        return routing.acceptsBounce(sender)
                ? Optional.empty()
                : Optional.of("the configuration allows no bounce to this sender");
    }

    /** By gateway or MX it would reach the primary all the same, which trusts us and might send it on. */
    private boolean namesFurtherHop(Address address) {
        return address.hasRoutingCharacters()
                && !routing.routesOfDomain(address.domain(), false).isEmpty();
    }

    private Place placeOf(Address recipient, Envelope envelope) {
        if (envelope.sender().isNull() && namesFurtherHop(recipient)) {
            return new Place(Lane.HELD, false, FURTHER_HOP);
        }
        Optional<Route> route = routing.route(recipient);
        if (route.isPresent()) {
            return new Place(Way.relay(route.get()).lane(), true, "");
        } else if (envelope.routed()) {
            return new Place(Lane.HELD, true, ROUTE_IS_GONE);
        }
        return gateway.orElseGet(() -> new Place(new Way(Way.Kind.MX, recipient.domain()).lane(), false, ""));
    }
}
