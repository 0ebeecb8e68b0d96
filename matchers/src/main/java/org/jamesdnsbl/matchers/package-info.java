/** What our matchers share. They themselves are in {@code org.apache.james.transport.matchers}. */
@NullMarked
package org.jamesdnsbl.matchers;

import org.jspecify.annotations.NullMarked;
