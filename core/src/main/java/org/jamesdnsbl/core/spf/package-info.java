/**
 * SPF (RFC 7208): may this client send for that domain? {@code example.org TXT "v=spf1 mx -all"} lets its MX hosts
 * pass, and makes every other client fail.
 *
 * <p>jSPF parses records and matches their mechanisms, each of which asks for DNS data by returning a continuation.
 * {@code SpfEvaluation} runs those on our resolver, and there mends what jSPF lacks or has wrong: the limits on void
 * look-ups, MX hosts and time; DNS errors in {@code exists} and {@code ptr}; state that one {@code mx} leaves for the
 * next. It also stands in for jSPF's outer loop, which asks for the obsolete SPF type and logs a stack trace for each
 * bad record. {@code SpfMacros} replaces its macro expander, which is not thread-safe and takes quadratic time.
 */
@NullMarked
package org.jamesdnsbl.core.spf;

import org.jspecify.annotations.NullMarked;
