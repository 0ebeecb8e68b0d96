/** Our matchers stand in James's own package, so that {@code mailetcontainer.xml} can use their short names. */
@NullMarked
package org.apache.james.transport.matchers;

import org.jspecify.annotations.NullMarked;
