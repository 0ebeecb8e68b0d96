/** James's WebAdmin in the standalone server, behind a bearer token. */
@NullMarked
package org.jamesdnsbl.server.web;

import org.jspecify.annotations.NullMarked;
