package org.jamesdnsbl.core.syntax;

import org.jamesdnsbl.core.support.Position;

/**
 * A word or a quoted string.
 *
 * @param quoted from the lexer: it was written in quotes; in the tree: it is free text, always printed in quotes
 */
public record Word(String text, boolean quoted, Position position) {}
