/**
 * DMARC (RFC 9989): did the domain in {@code From} send this, and what does it ask of us if not?
 *
 * <p>A message passes if SPF or a DKIM signature passed for a domain that is <em>aligned</em> with the author's: the same,
 * or within the same organisation. Policy and organisation are both found by a {@code TreeWalk}: for {@code
 * news.example.org} it asks {@code _dmarc.news.example.org}, {@code _dmarc.example.org} and {@code _dmarc.org}. No
 * well-kept library knows that walk. Reports are not sent.
 */
@NullMarked
package org.jamesdnsbl.core.dmarc;

import org.jspecify.annotations.NullMarked;
