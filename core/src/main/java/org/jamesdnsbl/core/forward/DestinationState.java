package org.jamesdnsbl.core.forward;

/** Where a {@link Destination} stands. {@link #after} is the whole table. */
enum DestinationState {
    /** The lane is read as fast as hosts take its mail. */
    FEEDING,
    /** No host can take mail yet, but one may at any moment: a look-up or a greeting is awaited. */
    STALLED,
    /** Every host is down. The lane is left unread, so an outage costs the same however much mail waits. */
    WAITING,
    /** The lane has been given up for want of mail. A new destination opens it again. */
    CLOSED;

    enum Event {
        NONE_READY,
        ALL_DOWN,
        /** A host or a look-up has changed, so it is worth looking again. */
        NEWS,
        EMPTIED
    }

    DestinationState after(Event event) {
        if (this == CLOSED) {
            return this;
        }
        return switch (event) {
            case NONE_READY -> STALLED;
            case ALL_DOWN -> WAITING;
            case NEWS -> FEEDING;
            case EMPTIED -> CLOSED;
        };
    }
}
