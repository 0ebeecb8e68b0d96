package org.jamesdnsbl.core.queue;

/** The mail of one customer, or of all. A message counts once for each destination; bytes are those of the message. */
public record Usage(long waiting, long waitingBytes, long held, long heldBytes) {
    public static final Usage NONE = new Usage(0, 0, 0, 0);

    public long bytes() {
        return waitingBytes + heldBytes;
    }

    public Usage plus(Usage other) {
        return new Usage(
                waiting + other.waiting,
                waitingBytes + other.waitingBytes,
                held + other.held,
                heldBytes + other.heldBytes);
    }
}
