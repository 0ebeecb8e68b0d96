/** Puts the parts of {@code core} together, once for each server, and keeps them in step with the configuration. */
@NullMarked
package org.jamesdnsbl.core.engine;

import org.jspecify.annotations.NullMarked;
