/**
 * A copy of the configuration and data folders, made while the server runs.
 *
 * <p>No store needs to be known here. A file that begins as SQLite's do is copied through a {@link
 * org.jamesdnsbl.core.sqlite.SqliteSnapshot}, and all snapshots are taken before any is copied, so the stores agree
 * with each other. Every other file of ours is replaced whole or only appended to, so a plain copy of it is sound. The
 * copy gets its name last: a backup that broke off is never taken for a whole one.
 */
@NullMarked
package org.jamesdnsbl.core.backup;

import org.jspecify.annotations.NullMarked;
