package org.jamesdnsbl.core.syntax;

import java.util.List;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;

/** An error at a known place, so that the file at fault can be left out alone. */
public final class Mistake extends UserException {
    private static final long serialVersionUID = 1L;

    private final transient List<Position> places;

    Mistake(String message, List<Position> places) {
        super(message);
        this.places = places;
    }

    /** Where it was found; for a clash, then the other party. */
    public List<Position> places() {
        return places;
    }
}
