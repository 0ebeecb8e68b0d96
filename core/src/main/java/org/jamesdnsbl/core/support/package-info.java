/** What every other package needs: errors for users, safe text, file decoding and named threads. */
@NullMarked
package org.jamesdnsbl.core.support;

import org.jspecify.annotations.NullMarked;
