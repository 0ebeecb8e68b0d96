/**
 * Customers' keys to the page.
 *
 * <p>A token is 256 random bits, shown once. The file {@code tokens} in the data folder keeps only its SHA-256 hash:
 * nothing that long can be guessed, so a slow hash would gain nothing. The commands replace the file under a lock, and
 * a server looks at the file's stamp for every request, so a removed token ends at once.
 */
@NullMarked
package org.jamesdnsbl.core.tokens;

import org.jspecify.annotations.NullMarked;
