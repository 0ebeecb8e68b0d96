/**
 * The standalone server's HTTP port: Netty's codec in front of {@link org.jamesdnsbl.admin.Portal}.
 *
 * <p>A connection carries one request, so there is no pipelining to order and no idle client to watch. One network
 * thread, which SMTP does not share, reads it and checks the token. Until then the connection is a stranger's, and is
 * the first to be closed when room runs out. The answer is made, and read from the disk a piece at a time, in its
 * viewer's turn on other threads.
 */
@NullMarked
package org.jamesdnsbl.server.web;

import org.jspecify.annotations.NullMarked;
