/**
 * Opens and closes, as one, what a server remembers besides mail: rate counters, recipients, correspondents, the greylist
 * and the secret for SRS.
 */
@NullMarked
package org.jamesdnsbl.core.state;

import org.jspecify.annotations.NullMarked;
