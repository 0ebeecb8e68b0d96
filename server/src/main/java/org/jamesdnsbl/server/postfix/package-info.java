/**
 * Turns the configuration of a Postfix backup MX into ours.
 *
 * <p>Postfix's tables and ours are searched in different orders, so entries are not copied one by one. For each key that
 * any table names, the import works out what Postfix would answer, and writes that answer under our spelling of the key.
 * {@code relay_domains = one.example} thus becomes {@code one.example} and {@code .one.example}, each with the host that
 * {@code transport_maps} gives it. Whatever has no counterpart goes to {@code Omissions}, and so does every setting that
 * no part has asked {@code MainCf} for. Postfix need not be installed.
 */
@NullMarked
package org.jamesdnsbl.server.postfix;

import org.jspecify.annotations.NullMarked;
