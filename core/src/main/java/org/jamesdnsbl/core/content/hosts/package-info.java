/**
 * From a host as someone wrote it to the host that a browser would visit. {@link
 * org.jamesdnsbl.core.content.hosts.HostNames} turns {@code Bücher.Example.} into {@code xn--bcher-kva.example} and
 * {@code 0xC0.0.513} into {@code 192.0.2.1}; {@link org.jamesdnsbl.core.content.hosts.Suffixes} then says whether a
 * name can be somebody's, and whose: {@code www.shop.co.uk} belongs to whoever registered {@code shop.co.uk}.
 */
@NullMarked
package org.jamesdnsbl.core.content.hosts;

import org.jspecify.annotations.NullMarked;
