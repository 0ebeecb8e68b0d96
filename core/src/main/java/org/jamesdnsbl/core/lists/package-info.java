/**
 * DNS lists (RFC 5782). To ask {@code bl.example} about 192.0.2.9 is to look up {@code 9.2.0.192.bl.example}; an
 * address in 127/8 is a listing, unless it is one of the codes by which lists refuse a query.
 */
@NullMarked
package org.jamesdnsbl.core.lists;

import org.jspecify.annotations.NullMarked;
