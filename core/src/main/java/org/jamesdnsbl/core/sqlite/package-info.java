/**
 * Opens the SQLite files of the data folder, all in the same way.
 *
 * <p>A {@link org.jamesdnsbl.core.sqlite.Schema} lists the steps from an empty file to today's format, and the file
 * records how many it has taken. An older file takes the missing steps in one transaction; a newer or a corrupt one is
 * refused and left as it is. The write-ahead log lets the command line work beside a running server.
 */
@NullMarked
package org.jamesdnsbl.core.sqlite;

import org.jspecify.annotations.NullMarked;
