package org.jamesdnsbl.core.forward;

import java.util.List;

/**
 * What is left for mail that one host has passed on.
 *
 * @param passedBy the marks of the hosts that it has tried; empty if no other can be tried now
 * @param latestTry by the wall clock: when one that is down may be tried again
 */
record Onward(String passedBy, long latestTry) {
    static final Onward NOWHERE = new Onward("", Long.MAX_VALUE);

    static Onward of(List<String> marks, Choice next, Schedule schedule) {
        if (next instanceof Choice.Down down) {
            return down.errors().isEmpty() ? NOWHERE : new Onward("", schedule.wallTime(down.until()));
        }
        return new Onward(String.join(" ", marks), Long.MAX_VALUE);
    }

    boolean hasHost() {
        return !passedBy.isEmpty();
    }
}
