package org.jamesdnsbl.core.syntax;

import java.util.List;
import org.jamesdnsbl.core.support.Position;

/**
 * One entry of a list, such as {@code pest.example black}.
 *
 * @param imported it comes from a DCC file
 */
public record Entry(String key, List<String> values, boolean imported, Position position) {}
