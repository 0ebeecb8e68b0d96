/**
 * The text of {@code dnsbl.conf}: from files to a tree of statements, and back.
 *
 * <p>{@code DNSBL_LIST Zen/Warn;} becomes a {@link org.jamesdnsbl.core.syntax.Statement} with the keyword {@code
 * DNSBL_LIST} and the word {@code zen/warn}. The parser expands includes and DCC imports, checks each word, and stores
 * it in its one canonical spelling with its position. So the printer only has to quote, and the compiler never meets a
 * malformed word. What a name refers to is not decided here.
 *
 * <p>Each file that {@code include "*.conf"} finds is a {@link org.jamesdnsbl.core.syntax.GlobMatch}, which
 * loads or fails alone. The {@code Plain} classes read the file of an {@code include_list}: into rows, by a header into
 * columns, and cells into entries. {@code EntryAdvice} and {@code Habits} hold what to tell someone who wrote it wrong.
 */
@NullMarked
package org.jamesdnsbl.core.syntax;

import org.jspecify.annotations.NullMarked;
