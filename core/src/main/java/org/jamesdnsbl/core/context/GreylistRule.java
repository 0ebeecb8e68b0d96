package org.jamesdnsbl.core.context;

import java.time.Duration;
import org.jamesdnsbl.core.support.Position;

/** A {@code greylist} statement: how long a new sender is turned away. */
public record GreylistRule(Duration delay, Position position) {}
