/** {@code dnsbl demo}: the real server, with a DNS list and two primaries round it, all on loopback. */
@NullMarked
package org.jamesdnsbl.server.demo;

import org.jspecify.annotations.NullMarked;
