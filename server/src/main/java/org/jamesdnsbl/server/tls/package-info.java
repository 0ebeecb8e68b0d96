/** The certificate for STARTTLS: the operator's PEM files, or a self-signed one that is made once. */
@NullMarked
package org.jamesdnsbl.server.tls;

import org.jspecify.annotations.NullMarked;
