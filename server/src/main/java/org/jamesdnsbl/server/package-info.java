/** The standalone backup MX. */
@NullMarked
package org.jamesdnsbl.server;

import org.jspecify.annotations.NullMarked;
