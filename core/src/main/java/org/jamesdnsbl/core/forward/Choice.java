package org.jamesdnsbl.core.forward;

/** What a {@link Roster} says of one message now. */
sealed interface Choice {
    Choice LATER = new Later();

    record Take(Host host) implements Choice {}

    /** A look-up or a greeting is awaited. */
    record Later() implements Choice {}

    /** @param until when the first host may be tried again, in ticks */
    record Down(String errors, long until) implements Choice {}

    /** There is no host to try. */
    record Settle(Result result) implements Choice {}
}
