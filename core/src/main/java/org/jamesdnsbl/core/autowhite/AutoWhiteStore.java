package org.jamesdnsbl.core.autowhite;

import java.util.OptionalLong;
import java.util.function.Consumer;

/** The correspondents of one {@code autowhite} file. Times are seconds since 1970. */
interface AutoWhiteStore {
    OptionalLong lastMessage(String address);

    /** The later time wins. */
    void put(Correspondent correspondent);

    /** Returns whether the address was there. */
    boolean remove(String address, long now);

    /** Frees the room of entries from this time or before, where that is worth the work. */
    void expire(long upTo);

    void forEach(Consumer<Correspondent> visitor);
}
