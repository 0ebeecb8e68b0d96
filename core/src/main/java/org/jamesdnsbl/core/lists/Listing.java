package org.jamesdnsbl.core.lists;

/** What one list says of one address or name. */
public enum Listing {
    LISTED,
    NOT_LISTED,
    COULD_NOT_TELL
}
