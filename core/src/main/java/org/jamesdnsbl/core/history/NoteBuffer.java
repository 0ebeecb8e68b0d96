package org.jamesdnsbl.core.history;

import java.util.ArrayList;
import java.util.List;

/** Notes on their way to the disk. When that falls behind, refusals are dropped first, and nobody waits. */
final class NoteBuffer {
    static final int MAX_BYTES = 12 << 20;

    private List<Note> notes = new ArrayList<>();
    private int bytes;
    private long dropped;

    synchronized void add(Note note) {
        int weight = note.weight();
        boolean anyoneCanCause = note.state().isRefusal() || note.state() == MailState.OPEN;
        if (bytes + weight > (anyoneCanCause ? MAX_BYTES / 3 * 2 : MAX_BYTES)) {
            dropped++;
        } else {
            bytes += weight;
            notes.add(note);
        }
    }

    synchronized boolean isFilling() {
        return bytes > MAX_BYTES / 6;
    }

    synchronized List<Note> take() {
        List<Note> taken = notes;
        notes = new ArrayList<>();
        bytes = 0;
        return taken;
    }

    synchronized void lost(int count) {
        dropped += count;
    }

    synchronized long dropped() {
        return dropped;
    }
}
