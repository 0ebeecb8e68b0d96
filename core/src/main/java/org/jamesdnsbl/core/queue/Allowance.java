package org.jamesdnsbl.core.queue;

/** Whether a customer may take more mail. */
public enum Allowance {
    OPEN,
    /** Less than a quarter of the room is left, and this customer's mail exceeds what is left. */
    OVER_DISK_SHARE,
    /** Its waiting and held mail has reached its {@code queue_limit}. */
    OVER_QUEUE_LIMIT
}
