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

    /** @param bySilence whether it kept us waiting first; then mail with another host does not wait for the next call */
    void begin(String cause, boolean bySilence) {
        why = cause;
        silent = bySilence;
        until = schedule.ticks() + schedule.pause(failures++);
        witnesses.clear();
    }

    void greeted() {
        silent = false;
    }

    /** @return whether there was one */
    boolean end() {
        boolean had = failures > 0;
        failures = 0;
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
