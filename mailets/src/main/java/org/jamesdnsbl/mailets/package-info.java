/** What our mailets share. They themselves are in {@code org.apache.james.transport.mailets}. */
@NullMarked
package org.jamesdnsbl.mailets;

import org.jspecify.annotations.NullMarked;
