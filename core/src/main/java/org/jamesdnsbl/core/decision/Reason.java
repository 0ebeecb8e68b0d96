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
    RELAY_DENIED("550 5.7.1", "relaying denied"),
    NO_REPLY("550 5.7.1", "the recipient could not reply"),
    LOGIN(Outcome.EXEMPT),
    RATE_LIMIT("450 4.7.1", "this login has reached its sending limit; try again later"),
    SENDER_WHITE(Outcome.EXEMPT),
    AUTOWHITE(Outcome.EXEMPT),
    WHITE_REGEX(Outcome.EXEMPT),
    SENDER_BLACK("550 5.7.1", "no such user"),
    LIST_ACCEPT(Outcome.PASS),
    LIST_WARNING(Outcome.PASS),
    LISTED("550 5.7.1", null),
    NO_RDNS("550 5.7.1", null),
    RDNS_UNKNOWN("451 4.4.3", null),
    GENERIC_NAME("550 5.7.1", null),
    RDNS_DIGITS("550 5.7.1", null),
    UNVERIFIED(Outcome.PASS),
    UNKNOWN_USER("550 5.7.1", "no such user"),
    PRIMARY_REFUSES_US("451 4.7.1", "the recipient cannot be verified now; try again later"),
    VERIFY_UNREACHABLE("451 4.4.1", "the recipient cannot be verified now; try again later"),
    CONTENT_MISMATCH("452 4.5.3", "this recipient has other content rules; send to it separately"),
    FILTER("550 5.7.1", null),
    URIBL("550 5.7.1", null),
    HTML_LIMIT("550 5.7.1", null),
    HOST_LIMIT("550 5.7.1", null),
    SPAMASSASSIN("550 5.7.1", null),
    SCAN_LIMIT("550 5.7.1", null),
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
        return status + " " + (fixedText != null ? fixedText : detail);
    }
}
