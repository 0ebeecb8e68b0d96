package org.jamesdnsbl.admin;

import static org.jamesdnsbl.admin.Views.object;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.queue.StoredBody;
import org.jamesdnsbl.core.support.MessageBytes;

/** The routes about waiting and held mail. Mail that the viewer may not see is answered like mail that is not there. */
record MailViews(Engine engine) {
    /** Oldest first; with {@code before}, newest first from there. */
    List<Map<String, Object>> list(Shelf shelf, Viewer viewer, WebRequest request) {
        Optional<String> wanted = request.parameter("customer");
        MailFilter filter = MailFilter.ALL
                .searching(request.words())
                .of(customer ->
                        viewer.sees(customer) && wanted.map(customer::isWithin).orElse(true));
        int limit = request.limit(viewer);
        Optional<String> before = request.parameter("before").map(MailViews::cursor);
        List<ListedMail> found = new ArrayList<>();
        try (QueueAdmin queue = engine.store().admin()) {
            if (before.isPresent()) {
                found.addAll(queue.page(shelf, filter, before.get(), limit));
            } else {
                queue.list(shelf, filter, limit, found::add);
            }
        }
        return found.stream().map(MailViews::describe).toList();
    }

    private static String cursor(String before) {
        try {
            return before.equals("now")
                    ? ""
                    : before.matches("\\d{5,18}-.*")
                            ? before
                            : Math.max(0, Instant.parse(before).toEpochMilli()) + "-";
        } catch (DateTimeException | ArithmeticException e) {
            throw new Refusal(400, "before must be a message's cursor, a time, or now");
        }
    }

    private static Map<String, Object> describe(ListedMail mail) {
        Map<String, Object> json = object("id", mail.id(), "from", mail.from(), "to", mail.to(), "size", mail.size());
        json.putAll(object("arrived", mail.arrived(), "reason", mail.reason(), "subject", mail.subject()));
        json.putAll(object("header_from", mail.headerFrom(), "customers", mail.customers(), "tries", mail.tries()));
        json.putAll(object("due", mail.due(), "cursor", mail.cursor()));
        return json;
    }

    /** The message as a file that no browser renders; with {@code as=text}, its {@link Preview}. */
    Object message(Viewer viewer, WebRequest request) {
        MailFilter filter = named(viewer, request);
        MessageBytes body;
        try (QueueAdmin queue = engine.store().admin()) {
            // By way of the store's own reader, so that a slow download keeps no connection open.
            body = queue.body(Shelf.HELD, filter)
                    .or(() -> queue.body(Shelf.WAITING, filter))
                    .flatMap(found -> engine.store().body(((StoredBody) found).sourceId()))
                    .orElseThrow(() -> new Refusal(404, "no such message waits or is held"));
        }
        if (request.parameter("as").filter("text"::equals).isPresent()) {
            return Preview.of(body);
        }
        String file = request.required("id").replaceAll("[^A-Za-z0-9-]", "_") + ".eml";
        return WebReply.of(200, "application/octet-stream", body)
                .with("Content-Disposition", "attachment; filename=\"" + file + "\"")
                .with("Content-Security-Policy", "default-src 'none'; sandbox");
    }

    Object release(Viewer viewer, WebRequest request) {
        MailFilter filter = named(viewer, request);
        return change(Shelf.HELD, queue -> queue.release(filter, viewer.name()));
    }

    Object delete(Shelf shelf, Viewer viewer, WebRequest request) {
        MailFilter filter = named(viewer, request);
        return change(shelf, queue -> queue.delete(shelf, filter, viewer.name()));
    }

    Object flush(Viewer viewer, WebRequest request) {
        MailFilter filter = named(viewer, request);
        return change(Shelf.WAITING, queue -> queue.flush(filter));
    }

    Object flushDestination(WebRequest request) {
        return done(engine.forwarder().flush(request.required("destination")), "nothing waits for that destination");
    }

    private static MailFilter named(Viewer viewer, WebRequest request) {
        Set<String> recipients =
                request.parameter("to").map(to -> Set.of(Address.of(to).key())).orElse(Set.of());
        Optional<String> wanted = request.parameter("customer");
        return MailFilter.id(request.required("id"))
                .between(Set.of(), recipients)
                .of(customer ->
                        viewer.sees(customer) && wanted.map(customer::isWithin).orElse(true));
    }

    private Object change(Shelf shelf, ToLongFunction<QueueAdmin> change) {
        try (QueueAdmin queue = engine.store().admin()) {
            return done(
                    change.applyAsLong(queue) > 0,
                    shelf == Shelf.HELD ? "no such message is held" : "no such message waits");
        }
    }

    private static Object done(boolean found, String otherwise) {
        if (!found) {
            throw new Refusal(404, otherwise);
        }
        return Map.of("done", true);
    }
}
