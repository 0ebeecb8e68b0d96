/**
 * DKIM (RFC 6376, 8301, 8463): does a domain vouch for this message as it is? A signature with {@code d=example.org;
 * s=mail} is checked with the key at {@code mail._domainkey.example.org}.
 *
 * <p>{@link org.jamesdnsbl.core.dkim.Dkim} reads the message once. The body streams through one hash for each canonical
 * form in use, however many signatures there are. Keys are fetched only for signatures whose body hash holds, and no
 * thread waits for them. jDKIM parses signatures and keys, and canonicalises bodies. Its verifier is not used: it waits
 * for DNS, reads the system's clock, passes 8-bit headers through the platform's charset, finds {@code b=} inside other
 * values, and knows neither Ed25519 nor PKCS #1 keys.
 */
@NullMarked
package org.jamesdnsbl.core.dkim;

import org.jspecify.annotations.NullMarked;
