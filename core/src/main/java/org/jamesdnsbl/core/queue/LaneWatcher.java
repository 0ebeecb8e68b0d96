package org.jamesdnsbl.core.queue;

/** Hears what no open {@link Lane} does. It is called on the writer's thread, and must not block. */
public interface LaneWatcher {
    /** An entry went into a lane that nobody has open. */
    void unattended(String lane, long due);

    /** The operator has flushed, released or deleted mail. */
    void changedOutside();

    /** The operator wants this lane's destination tried now. */
    void flushRequested(String lane);

    /** Entries have gone to other customers, so a walk of a lane by pages may have missed them. */
    default void regrouped() {}
}
