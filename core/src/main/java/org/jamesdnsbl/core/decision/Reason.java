package org.jamesdnsbl.core.decision;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Why a step ended as it did. The codes are stable: they appear in the log, metrics, JSON and matchers' conditions. */
public enum Reason {
    OK(Outcome.PASS),
    SKIPPED(Outcome.PASS),
    ROUTED(Outcome.PASS),
    LOCAL(Outcome.PASS),
    MAY_RELAY(Outcome.PASS),
    SRS_BOUNCE(Outcome.EXEMPT),
    QUEUE_LIMIT("452 4.3.1", "too much mail is waiting for this domain; try again later"),
    DISK_SHARE("452 4.3.1", "too much mail is waiting for this domain; try again later"),
    RELAY_DENIED("550 5.7.1", "relaying denied"),
    NO_REPLY("550 5.7.1", "the recipient could not reply"),
    LOGIN(Outcome.EXEMPT),
    RATE_LIMIT("450 4.7.1", "this login has reached its sending limit; try again later"),
    NO_MAILBOX("550 5.7.1", "no such user"),

    SENDER_WHITE(Outcome.EXEMPT),
    AUTOWHITE(Outcome.EXEMPT),
    WHITE_REGEX(Outcome.EXEMPT),
    SENDER_BLACK("550 5.7.1", "no such user"),
    WHITE_UNPROVEN(Outcome.PASS),
    WHITE_IN_DOUBT(Outcome.PASS),
    LIST_ACCEPT(Outcome.PASS),
    LIST_WARNING(Outcome.PASS),
    ALLOW_LIST_IN_DOUBT(Outcome.PASS),
    LISTED("550 5.7.1", null),
    NO_RDNS("550 5.7.1", null),
    RDNS_UNKNOWN("451 4.4.3", null),
    GENERIC_NAME("550 5.7.1", null),
    RDNS_DIGITS("550 5.7.1", null),
    SPF_FAIL("550 5.7.23", null),

    UNVERIFIED(Outcome.PASS),
    MAILBOX_FULL("452 4.2.2", "the mailbox is full; try again later"),
    UNKNOWN_USER("550 5.7.1", "no such user"),
    PRIMARY_REFUSES_US("451 4.7.1", "the recipient cannot be verified now; try again later"),
    VERIFY_UNREACHABLE("451 4.4.1", "the recipient cannot be verified now; try again later"),
    GREYLISTED("451 4.7.1", null),

    DMARC_FAIL("550 5.7.1", null),

    SENDER_SIGNED(Outcome.PASS),
    CONTENT_MISMATCH("452 4.5.3", "this recipient has other content rules; send to it separately"),
    FILTER("550 5.7.1", null),
    URIBL("550 5.7.1", null),
    HTML_LIMIT("550 5.7.1", null),
    HOST_LIMIT("550 5.7.1", null),
    SPAMASSASSIN("550 5.7.1", null),
    RSPAMD("550 5.7.1", null),
    SCAN_LIMIT("550 5.7.1", null),

    /** A refusal that an answer from DNS might have prevented. */
    DNS_IN_DOUBT("451 4.4.3", "a DNS look-up failed; try again later"),
    /** The server that we run in said no for a cause of its own. The detail is its reply. */
    SERVER_REFUSED("550 5.0.0", null),
    SERVER_DEFERRED("451 4.0.0", null),
    FAULT("451 4.3.0", "a fault on our side; try again later");

    private final String code = name().toLowerCase(Locale.ROOT);
    private final Outcome outcome;
    private final String status;
    private final @Nullable String fixedText;

    Reason(Outcome outcome) {
        this.outcome = outcome;
        this.status = "250 2.1.5";
        this.fixedText = "ok";
    }

    /** @param fixedText what the client hears in place of the finding's detail, which is then for the operator only */
    Reason(String status, @Nullable String fixedText) {
        this.outcome = status.startsWith("5") ? Outcome.REFUSE : Outcome.DEFER;
        this.status = status;
        this.fixedText = fixedText;
    }

    public String code() {
        return code;
    }

    public Outcome outcome() {
        return outcome;
    }

    String reply(String detail) {
        return this == SERVER_REFUSED || this == SERVER_DEFERRED
                ? detail
                : status + " " + (fixedText != null ? fixedText : detail);
    }
}
