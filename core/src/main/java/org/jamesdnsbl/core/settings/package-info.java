/** {@code server.properties}, and its twin {@code dnsbl.properties} inside a stock James. */
@NullMarked
package org.jamesdnsbl.core.settings;

import org.jspecify.annotations.NullMarked;
