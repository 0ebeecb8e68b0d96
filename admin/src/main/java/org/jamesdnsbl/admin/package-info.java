/**
 * What James's WebAdmin serves for us: the status page, JSON, metrics and a health check. The same classes are used by
 * the standalone server and inside a stock James. They run on WebAdmin's threads, which may block.
 */
@NullMarked
package org.jamesdnsbl.admin;

import org.jspecify.annotations.NullMarked;
