package org.jamesdnsbl.core.forward;

/** Where a {@link Host} stands. {@link #after} is the whole table; an event that a row lacks changes nothing. */
enum HostState {
    /** No connection, and no reason not to make one. */
    IDLE,
    /** The first connection is being made, and mail waits for it. */
    CALLING,
    /** Still being called, but mail may try the next host meanwhile. This is no outage. */
    SLOW,
    UP,
    /** Left alone until its pause is over. */
    DOWN,
    /** The address is this server's. */
    OURSELVES;

    enum Event {
        /** Mail is waiting. */
        WANTED,
        /** Mail has waited some seconds for a connection that does not come. */
        STALLED,
        /** A new connection is ready for MAIL. */
        GREETED,
        /** A transaction has ended, and its connection can take the next. */
        ANSWERED,
        /** The last connection has gone, and none is being made. */
        DRAINED,
        /** It cannot be reached, or turns away MAIL whoever sends. */
        FAILED,
        /** Also when the operator or an ETRN cuts the pause short. */
        PAUSE_OVER,
        MET_OURSELVES
    }

    HostState after(Event event) {
        if (this == OURSELVES) {
            return this;
        }
        return switch (event) {
            case WANTED -> this == IDLE ? CALLING : this;
            case STALLED -> this == CALLING || this == UP ? SLOW : this;
            case GREETED -> this == DOWN ? this : UP;
            case ANSWERED -> UP;
            case DRAINED -> this == DOWN ? this : IDLE;
            case FAILED -> DOWN;
            case PAUSE_OVER -> this == DOWN ? IDLE : this;
            case MET_OURSELVES -> OURSELVES;
        };
    }

    /** Whether mail should line up here, rather than look further. */
    boolean takesMail() {
        return this == IDLE || this == CALLING || this == UP;
    }
}
