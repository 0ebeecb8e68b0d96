package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Model.CommandSpec;

/** What the {@code queue} and {@code held} commands share: opening the store, listing it, and reporting a change. */
record MailShelf(Shelf shelf, Places places, CommandSpec spec) {
    Optional<QueueAdmin> open() {
        return QueueAdmin.open(places.folders().data(), Clock.systemUTC());
    }

    void list(MailFilter filter, boolean json) {
        PrintWriter out = spec.commandLine().getOut();
        AtomicLong count = new AtomicLong();
        open().ifPresent(admin -> {
            try (admin) {
                admin.list(shelf, filter, Long.MAX_VALUE, mail -> {
                    count.incrementAndGet();
                    out.print((json ? json(mail) : text(mail)) + "\n");
                });
            }
        });
        if (!json) {
            out.println(messages(count.get()) + " " + state());
        }
        out.flush();
    }

    private String json(ListedMail mail) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", mail.id());
        fields.put("from", mail.from());
        fields.put("to", mail.to());
        fields.put("size", mail.size());
        fields.put("arrived", seconds(mail.arrived()));
        if (shelf == Shelf.HELD) {
            fields.put("held", seconds(mail.due()));
        } else {
            fields.put("next_try", seconds(mail.due()));
            fields.put("destinations", mail.lanes());
        }
        fields.put("reason", mail.reason());
        return Json.of(fields);
    }

    private String text(ListedMail mail) {
        List<String> lines = new ArrayList<>();
        lines.add(mail.id() + "  " + seconds(mail.arrived()) + "  " + mail.size() + " bytes  from " + mail.from());
        mail.to().forEach(recipient -> lines.add("to " + recipient));
        if (shelf == Shelf.WAITING) {
            lines.add("in " + String.join(", ", mail.lanes()) + "; next try " + seconds(mail.due()));
        }
        if (!mail.reason().isEmpty()) {
            lines.add(mail.reason());
        }
        return lines.stream().map(Printable::line).collect(Collectors.joining("\n    "));
    }

    /** An id that is not there stops the whole command, before anything has changed. */
    void change(MailFilter filter, String done, ToLongFunction<QueueAdmin> change) {
        Set<String> missing = new TreeSet<>(filter.ids());
        long count = 0;
        Optional<QueueAdmin> store = open();
        if (store.isPresent()) {
            try (QueueAdmin admin = store.get()) {
                if (!missing.isEmpty()) {
                    MailFilter byId = new MailFilter(filter.ids(), Set.of(), Optional.empty());
                    admin.list(shelf, byId, Long.MAX_VALUE, mail -> missing.remove(mail.id()));
                }
                count = missing.isEmpty() ? change.applyAsLong(admin) : 0;
            }
        }
        if (!missing.isEmpty()) {
            throw notFound(String.join(", ", missing));
        }
        spec.commandLine().getOut().println(messages(count) + " " + done);
    }

    void delete(MailFilter filter) {
        change(filter, "deleted", admin -> {
            long count = admin.delete(shelf, filter);
            admin.shrink();
            return count;
        });
    }

    UserException notFound(String id) {
        return new UserException(
                places.folders().data() + ": no " + state() + " message has the id " + Printable.line(id));
    }

    private String state() {
        return shelf.name().toLowerCase(Locale.ROOT);
    }

    private static String messages(long count) {
        return count + (count == 1 ? " message" : " messages");
    }

    private static Instant seconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }
}
