/**
 * The logins of the standalone server.
 *
 * <p>{@link org.jamesdnsbl.core.accounts.AccountFile} holds a slow, salted hash of each password. {@link
 * org.jamesdnsbl.core.accounts.Accounts} checks an attempt in three steps: it waits its turn behind the same client's
 * earlier attempts, and longer after failures; it is compared with the password that last proved right, which is
 * quick; and only otherwise is it hashed, on a small pool of its own. A right password earns a {@link
 * org.jamesdnsbl.core.accounts.LoginTicket}, which holds until the account is removed or gets another password.
 */
@NullMarked
package org.jamesdnsbl.core.accounts;

import org.jspecify.annotations.NullMarked;
