/**
 * The policy: a tree of contexts, compiled from the syntax tree, that says which rules apply to a sender and a
 * recipient.
 *
 * <p>For {@code bob+shop@one.example} the policy looks up that address, {@code bob@one.example}, {@code one.example},
 * {@code bob+shop@} and {@code bob@} in one table of all {@code env_to} entries. The context that it finds looks up the
 * sender in the same way, and asks its parent if it has no opinion. Every other setting was inherited at compile time,
 * so it is a field. Nothing here changes after compilation, blocks or asks the network.
 */
@NullMarked
package org.jamesdnsbl.core.context;

import org.jspecify.annotations.NullMarked;
