/** The {@code Authentication-Results} field (RFC 8601), by which a primary learns what SPF, DKIM and DMARC said here. */
@NullMarked
package org.jamesdnsbl.core.authresults;

import org.jspecify.annotations.NullMarked;
