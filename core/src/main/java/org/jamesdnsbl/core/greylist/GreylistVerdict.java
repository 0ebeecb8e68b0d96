package org.jamesdnsbl.core.greylist;

import java.time.Duration;

/** @param remaining how long the sender must still wait; zero unless it is deferred */
public record GreylistVerdict(Status status, Duration remaining) {
    public enum Status {
        /** The first try. */
        NEW,
        /** It came back too soon. */
        EARLY,
        /** It came back in time, and its origin is cleared from now on. */
        RETURNED,
        CLEARED,
        /** The store failed or was slow, which counts against nobody. */
        UNAVAILABLE
    }

    static GreylistVerdict of(Status status) {
        return new GreylistVerdict(status, Duration.ZERO);
    }

    public boolean defers() {
        return status == Status.NEW || status == Status.EARLY;
    }

    /** One printable line. */
    public String detail() {
        return switch (status) {
            case NEW, EARLY ->
                "greylisted, try again in " + remaining.plusMillis(999).toSeconds() + " s";
            case RETURNED -> "came back after greylisting";
            case CLEARED -> "has come back before";
            case UNAVAILABLE -> "the greylist could not tell";
        };
    }
}
