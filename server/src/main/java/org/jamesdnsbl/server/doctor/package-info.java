/** {@code dnsbl doctor}: looks for what goes wrong in practice. It writes nothing, and sends no mail. */
@NullMarked
package org.jamesdnsbl.server.doctor;

import org.jspecify.annotations.NullMarked;
