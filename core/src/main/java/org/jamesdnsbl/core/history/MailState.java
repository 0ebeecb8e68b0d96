package org.jamesdnsbl.core.history;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Where one recipient's mail stands. The position in this list is stored, so only append. */
public enum MailState {
    REFUSED,
    DEFERRED,
    /** The recipient was accepted, and no message followed. */
    ABANDONED,
    WAITING,
    DELIVERED,
    BOUNCED,
    HELD,
    DELETED,
    /** Accepted at RCPT, in a transaction that goes on. No search shows it; after a crash it is abandoned. */
    OPEN;

    static final List<MailState> ALL = List.of(values());

    private final String word = name().toLowerCase(Locale.ROOT);

    public String word() {
        return word;
    }

    /** Those that a search can show. */
    public static List<String> words() {
        return Arrays.stream(values())
                .filter(state -> state != OPEN)
                .map(MailState::word)
                .toList();
    }

    public static Optional<MailState> named(String word) {
        return ALL.stream()
                .filter(state -> state != OPEN && state.word.equalsIgnoreCase(word))
                .findFirst();
    }

    boolean isStored() {
        return this == WAITING || this == HELD;
    }

    /** Whether we never took the message. Strangers can cause any number of these. */
    boolean isRefusal() {
        return this == REFUSED || this == DEFERRED || this == ABANDONED;
    }

    @SuppressWarnings("EnumOrdinal")
    int code() {
        return ordinal();
    }
}
