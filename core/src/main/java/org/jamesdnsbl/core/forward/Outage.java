package org.jamesdnsbl.core.forward;

import java.util.HashSet;
import java.util.Set;

/** What is held against one host, and for how long. */
final class Outage {
    private static final int FIRST_STRIKES = 3;
    private static final int MAX_DOUBLINGS = 5;

    private final Schedule schedule;
    private final Set<String> witnesses = new HashSet<>();
    private int failures;
    private long until;
    private String why = "";
    private boolean silent;
    private boolean cutShort;

    Outage(Schedule schedule) {
        this.schedule = schedule;
    }

    /**
     * Notes a transaction that failed at MAIL. A stranger chooses the sender, so one sender's failures are no proof.
     * It takes more witnesses after each pause, so that a run of bad senders cannot keep good mail waiting behind it.
     *
     * @return whether the host is to blame
     */
    boolean strike(String witness) {
        witnesses.add(witness);
        return witnesses.size() >= FIRST_STRIKES << Math.min(failures, MAX_DOUBLINGS);
    }

    /**
     * @param waited how long the host kept us waiting first. If long, mail with another host does not wait for the next
     *     call
     * @param waitCounts whether that time is part of the pause, so that a host that recovers is found within one
     */
    void begin(String cause, long waited, boolean waitCounts) {
        failures += cutShort ? 0 : 1;
        cutShort = false;
        long pause = schedule.pause(failures - 1);
        why = cause;
        silent = waited >= Schedule.STALL_MILLIS;
        until = schedule.ticks()
                + (silent && waitCounts ? Math.max(pause - waited, Math.min(pause, Schedule.STALL_MILLIS)) : pause);
        witnesses.clear();
    }

    /** A stranger can ask for a try, so its failure must not lengthen the pause. */
    void cutShort() {
        cutShort = true;
    }

    void greeted() {
        silent = false;
    }

    /** @return whether there was one */
    boolean end() {
        boolean had = failures > 0;
        failures = 0;
        cutShort = false;
        witnesses.clear();
        return had;
    }

    boolean isRecent() {
        return failures > 0 || !witnesses.isEmpty();
    }

    boolean wasSilent() {
        return silent;
    }

    long until() {
        return until;
    }

    String why() {
        return why;
    }
}
