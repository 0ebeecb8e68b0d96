package org.jamesdnsbl.core.autowhite;

import org.jamesdnsbl.core.support.Position;

/** An {@code autowhite} statement. The file name is as written. */
public record AutoWhiteRule(int days, String file, Position position) {}
