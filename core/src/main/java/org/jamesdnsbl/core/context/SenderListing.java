package org.jamesdnsbl.core.context;

/** What {@code env_from} says of a sender, once {@code inherit} is resolved. */
public enum SenderListing {
    WHITE,
    BLACK,
    UNKNOWN
}
