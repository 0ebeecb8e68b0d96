package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import picocli.CommandLine.Model.CommandSpec;

/** What the {@code queue} and {@code held} commands share. */
record MailShelf(Shelf shelf, Places places, CommandSpec spec) {
    private static final int LINES_BETWEEN_CHECKS = 1000;

    /** Who is acting, for the log and the history. */
    static String operator() {
        return "cli:" + Optional.ofNullable(System.getenv("SUDO_USER")).orElse(System.getProperty("user.name"));
    }

    void list(MailFilter filter, boolean json) {
        MailPrinter printer = new MailPrinter(shelf, out());
        Consumer<ListedMail> print = json ? printer::json : printer::text;
        AtomicLong count = new AtomicLong();
        open().ifPresent(admin -> {
            try (admin) {
                admin.list(shelf, filter, Long.MAX_VALUE, mail -> {
                    print.accept(mail);
                    if (count.incrementAndGet() % LINES_BETWEEN_CHECKS == 0 && out().checkError()) {
                        throw new UserException("dnsbl: the output could not be written");
                    }
                });
            }
        });
        if (!json) {
            out().println(messages(count.get()) + " " + state());
        }
        out().flush();
    }

    void show(MailFilter filter) {
        if (use(filter, admin -> show(admin, filter)) == 0) {
            throw new UserException(places.folders().data() + ": no " + state() + " message matches");
        }
    }

    private long show(QueueAdmin admin, MailFilter filter) {
        List<String> ids = new ArrayList<>();
        admin.list(shelf, filter, 2, mail -> ids.add(mail.id()));
        if (ids.size() > 1) {
            throw new UserException(
                    "dnsbl: several " + state() + " messages match; name one by the id that \"list\" shows");
        }
        Optional<MessageBytes> body = ids.stream().findFirst().flatMap(id -> admin.body(shelf, filter.named(id)));
        if (body.isEmpty()) {
            return 0;
        }
        try {
            new MailPrinter(shelf, out()).message(body.get());
            return 1;
        } catch (IOException e) {
            throw new UserException("cannot show " + Printable.line(ids.get(0)) + ": " + Failures.describe(e), e);
        }
    }

    void export(MailFilter filter, Path folder) {
        AtomicLong known = new AtomicLong();
        AtomicLong failed = new AtomicLong();
        long copied = use(filter, admin -> {
            MaildirExport maildir = new MaildirExport(folder);
            AtomicLong added = new AtomicLong();
            admin.list(shelf, filter, Long.MAX_VALUE, mail -> {
                MailFilter one = filter.named(mail.id());
                try {
                    Optional<MessageBytes> body = admin.body(shelf, one);
                    if (body.isPresent()) {
                        (maildir.add(
                                                mail,
                                                mail.to().stream()
                                                        .filter(filter::covers)
                                                        .toList(),
                                                body.get())
                                        ? added
                                        : known)
                                .incrementAndGet();
                    }
                } catch (IOException e) {
                    // One damaged message must not keep the rest in; one that has just gone out is no failure.
                    if (admin.body(shelf, one).isPresent()) {
                        failed.incrementAndGet();
                        spec.commandLine()
                                .getErr()
                                .println(Printable.line(mail.id()) + ": cannot export: " + Failures.describe(e));
                    }
                }
            });
            maildir.sync();
            return added.get();
        });
        out().println(messages(copied) + " copied to " + folder
                + (known.get() > 0 ? "; it had " + known + " already" : ""));
        if (failed.get() > 0) {
            throw new UserException(folder + ": " + messages(failed.get()) + " could not be copied");
        }
    }

    void change(MailFilter filter, String done, ToLongFunction<QueueAdmin> change) {
        out().println(messages(use(filter, change)) + " " + done);
    }

    void delete(MailFilter filter) {
        change(filter, "deleted", admin -> {
            long count = admin.delete(shelf, filter, operator());
            admin.shrink();
            return count;
        });
    }

    /** An id that is not there stops the whole command, before anything has changed. */
    private long use(MailFilter filter, ToLongFunction<QueueAdmin> job) {
        Set<String> missing = new TreeSet<>(filter.ids());
        Optional<QueueAdmin> store = open();
        if (store.isEmpty()) {
            requireNone(missing);
            return 0;
        }
        try (QueueAdmin admin = store.get()) {
            if (!missing.isEmpty()) {
                admin.list(
                        shelf,
                        new MailFilter(filter.ids(), Set.of(), Optional.empty()),
                        Long.MAX_VALUE,
                        mail -> missing.remove(mail.id()));
            }
            requireNone(missing);
            return job.applyAsLong(admin);
        }
    }

    private Optional<QueueAdmin> open() {
        return QueueAdmin.open(DataFolder.require(places.folders().data()), Clock.systemUTC());
    }

    private void requireNone(Set<String> missing) {
        if (!missing.isEmpty()) {
            throw new UserException(places.folders().data() + ": no " + state() + " message has the id "
                    + Printable.line(String.join(", ", missing)));
        }
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }

    private String state() {
        return shelf.name().toLowerCase(Locale.ROOT);
    }

    private static String messages(long count) {
        return count + (count == 1 ? " message" : " messages");
    }
}
