package org.jamesdnsbl.server.doctor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.reply.ReplyMeaning;
import org.jamesdnsbl.core.reply.ReplyTo;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.smtp.SmtpException;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.tls.TlsRule;

/** Offers a primary some envelopes, and never DATA. */
record PrimaryExam(Settings settings, SmtpClient smtp, Endpoint host, TlsRule tls) {
    /** IANA publishes {@code v=spf1 -all} for this domain, so the sender fails SPF from every address. */
    private static final String FAILS_SPF = "dnsbl-doctor@example.com";

    private static final Set<ReplyMeaning> ABOUT_THE_MAILBOX = Set.of(
            ReplyMeaning.ACCEPTED, ReplyMeaning.NO_MAILBOX, ReplyMeaning.PERHAPS_NO_MAILBOX, ReplyMeaning.MAILBOX_FULL);

    /**
     * One of the primary's domains.
     *
     * @param known an address that should exist
     * @param nobody one that should not
     */
    record Offer(Address known, Address nobody, Optional<Endpoint> verifier, boolean usesSrs) {}

    /** One fault for a host that cannot be talked to, however many domains it has. */
    Optional<Diagnosis> unreachable(List<String> domains) {
        return talk(Diagnosis.some(domains), connection -> List.of()).stream().findFirst();
    }

    List<Diagnosis> run(Offer offer) {
        return talk(offer.known().domain(), connection -> offer(connection, offer));
    }

    private List<Diagnosis> talk(String domains, Function<SmtpConnection, List<Diagnosis>> dialogue) {
        try {
            SmtpConnection connection = smtp.connect(host, tls, timeout()).join();
            try {
                return dialogue.apply(connection);
            } finally {
                connection.quit();
            }
        } catch (CompletionException e) {
            Optional<Reply> reply =
                    Failures.unwrap(e) instanceof SmtpException refusal ? refusal.reply() : Optional.empty();
            return List.of(reply.map(said -> refuses(name(domains), said))
                    .orElseGet(() -> Diagnosis.fault(
                            name(domains) + " is unreachable, so its mail waits: " + Failures.describe(e),
                            "check the host and port in dnsbl.conf, and any firewall on the way"
                                    + (tls.isMandatory()
                                            ? "; and that it offers the TLS that relay_tls demands"
                                            : ""))));
        }
    }

    private List<Diagnosis> offer(SmtpConnection connection, Offer offer) {
        String name = name(offer.known().domain());
        Reply mail = ask(connection, "MAIL FROM:<>");
        if (!mail.isPositive()) {
            return List.of(refuses(name, mail));
        }
        Reply toKnown = rcpt(connection, offer.known());
        if (!ABOUT_THE_MAILBOX.contains(ReplyMeaning.of(toKnown, ReplyTo.RCPT, connection.localAddress()))) {
            return List.of(refuses(name, toKnown));
        }
        List<Diagnosis> found = new ArrayList<>(List.of(Diagnosis.ok(name + " takes its mail from us")));
        unknownUsers(name, rcpt(connection, offer.nobody()).isPositive(), offer.verifier())
                .ifPresent(found::add);
        refusalBySpf(connection, offer.known()).ifPresent(reply -> found.add(appliesSpf(name, reply, offer.usesSrs())));
        return found;
    }

    private Optional<Diagnosis> unknownUsers(String name, boolean takesAll, Optional<Endpoint> verifier) {
        if (takesAll && verifier.orElse(host).equals(host)) {
            return Optional.of(
                    Diagnosis.warning(
                            name + " accepts every address, so we cannot refuse unknown users",
                            "unless the domain has a catch-all, have the primary refuse unknown users at RCPT, also from hosts that it trusts"));
        } else if (!takesAll && verifier.isEmpty()) {
            return Optional.of(Diagnosis.warning(
                    name + " refuses unknown users, but we do not ask it, so their mail will be held or bounced",
                    "add \"verify " + host + ";\" to the domain's context"));
        }
        return Optional.empty();
    }

    private Optional<Reply> refusalBySpf(SmtpConnection connection, Address known) {
        try {
            ask(connection, "RSET");
            Reply mail = ask(connection, "MAIL FROM:<" + FAILS_SPF + ">");
            return Optional.of(mail.isPositive() ? rcpt(connection, known) : mail)
                    .filter(reply -> !reply.isPositive()
                            && reply.toString()
                                    .toLowerCase(Locale.ROOT)
                                    .matches("(?s).*(\\bspf\\b|\\.7\\.2[34]\\b).*"));
        } catch (CompletionException hungUpAfterTheUnknownUser) {
            return Optional.empty();
        }
    }

    private Diagnosis appliesSpf(String name, Reply reply, boolean usesSrs) {
        return usesSrs
                ? Diagnosis.ok(name + " applies SPF to us, and srs rewrites the senders that pass it here")
                : Diagnosis.warning(
                        name + " seems to apply SPF to us, so mail from domains with a strict record will be held: "
                                + Printable.line(reply.toString()),
                        "exempt " + settings.hostname() + " from its SPF check; if it cannot, use the srs statement");
    }

    private Diagnosis refuses(String name, Reply reply) {
        String remedy = "have it accept this domain, and exempt " + settings.hostname()
                + " from its SPF checks, lists and greylisting";
        String finding = name + " refuses us: " + Printable.line(reply.toString());
        return reply.isTransient() && reply.code() != 421
                ? Diagnosis.warning(finding, remedy)
                : Diagnosis.fault(finding, remedy);
    }

    private Reply rcpt(SmtpConnection connection, Address recipient) {
        return ask(connection, "RCPT TO:<" + recipient.text() + ">");
    }

    private Reply ask(SmtpConnection connection, String command) {
        return connection.command(command, timeout()).join();
    }

    private String name(String domains) {
        return "the primary " + host + " of " + domains;
    }

    private Duration timeout() {
        return settings.get(Setting.VERIFY_TIMEOUT);
    }
}
