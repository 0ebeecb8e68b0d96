/**
 * Runs a configuration against real sockets, all on loopback.
 *
 * <p>{@link org.jamesdnsbl.harness.MailLab} is the way in. It copies a configuration into a scratch folder, points it at
 * a {@link org.jamesdnsbl.harness.DnsServer} and at recording {@link org.jamesdnsbl.harness.Primary primaries}, and
 * starts the product as a separate process. A test then speaks SMTP through a {@link
 * org.jamesdnsbl.harness.MailClient}, whose 127.x source address is the address that the lists are asked about.
 *
 * <p>The other public classes start Debian's own rbldnsd, Postfix, spamd, Redis, HAProxy and swaks. Each is {@link
 * java.lang.AutoCloseable}, and fails with the name of the package to install if its program is missing.
 */
@NullMarked
package org.jamesdnsbl.harness;

import org.jspecify.annotations.NullMarked;
