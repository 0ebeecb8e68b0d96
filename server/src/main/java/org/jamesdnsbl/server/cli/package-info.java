/** The {@code dnsbl} command: one class for each subcommand. */
@NullMarked
package org.jamesdnsbl.server.cli;

import org.jspecify.annotations.NullMarked;
