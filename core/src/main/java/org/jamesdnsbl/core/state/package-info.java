/** Opens and closes, as one, what a server remembers besides mail: rate counters, recipients and correspondents. */
@NullMarked
package org.jamesdnsbl.core.state;

import org.jspecify.annotations.NullMarked;
