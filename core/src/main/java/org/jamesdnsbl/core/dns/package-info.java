/**
 * Asynchronous DNS. {@link org.jamesdnsbl.core.dns.NetworkDns} asks the resolvers; {@link
 * org.jamesdnsbl.core.dns.CachingDns} stands in front of it, keeps answers for their TTL and sends equal queries once.
 */
@NullMarked
package org.jamesdnsbl.core.dns;

import org.jspecify.annotations.NullMarked;
