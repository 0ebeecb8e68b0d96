/** James's mailet container and spooler, put together by Guice with the little that a server without mailboxes needs. */
@NullMarked
package org.jamesdnsbl.server.james;

import org.jspecify.annotations.NullMarked;
