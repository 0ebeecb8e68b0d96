package org.jamesdnsbl.core.context;

import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.Position;

/** The primaries of a {@code relay} statement, to be tried in order. */
public record Route(List<Endpoint> primaries, Position position) {}
