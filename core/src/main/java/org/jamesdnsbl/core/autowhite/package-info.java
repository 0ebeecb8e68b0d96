/**
 * Lets those answer to whom a customer has written.
 *
 * <p>Each {@code autowhite} statement names a text file of {@code address unix-seconds} lines, which belongs to the
 * operator as much as to us. Look-ups use a compact copy in memory. One background thread reads the file again when
 * someone else has changed it, appends what was learned, and now and then drops lines that have expired or been
 * superseded. Whatever it does not understand it leaves in place.
 */
@NullMarked
package org.jamesdnsbl.core.autowhite;

import org.jspecify.annotations.NullMarked;
