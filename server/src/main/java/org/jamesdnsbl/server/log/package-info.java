/** The log: Logback, set up in code because reading XML would slow every command, writing to stderr. */
@NullMarked
package org.jamesdnsbl.server.log;

import org.jspecify.annotations.NullMarked;
