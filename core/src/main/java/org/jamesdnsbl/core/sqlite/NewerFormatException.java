package org.jamesdnsbl.core.sqlite;

import org.jamesdnsbl.core.support.UserException;

/** A store was written by a later release. We neither guess at its meaning nor write to it. */
public final class NewerFormatException extends UserException {
    private static final long serialVersionUID = 1L;

    public NewerFormatException(Object store, long found, int known) {
        super(store + ": found format version " + found + ", which is newer than this release knows (" + known
                + "); run the newer release that wrote it");
    }
}
