/**
 * Asynchronous DNS.
 *
 * <p>{@link org.jamesdnsbl.core.dns.NetworkDns} asks the resolvers. Each look-up is a {@code DnsQuery}, which goes to the
 * first {@code Resolver} that is not silent, and on to the next after a SERVFAIL or a share of the time-out. dnsjava
 * parses responses and speaks TCP. The UDP transport is ours: dnsjava's opens a socket for each query, so ten thousand
 * waiting clients would use up the descriptors, and it lets a datagram for another question end the wait.
 *
 * <p>{@link org.jamesdnsbl.core.dns.CachingDns} stands in front, keeps answers for their TTL and sends equal queries
 * once. Strangers choose many of the names, and can make them slow. So each {@link org.jamesdnsbl.core.dns.DnsPurpose}
 * has slots and a cache of its own, and within a purpose each client has a fair share of the slots.
 */
@NullMarked
package org.jamesdnsbl.core.dns;

import org.jspecify.annotations.NullMarked;
