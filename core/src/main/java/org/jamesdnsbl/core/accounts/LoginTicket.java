package org.jamesdnsbl.core.accounts;

import java.util.Map;

/** Shows that a client knew an account's password as it was at the time. */
public final class LoginTicket {
    private final String login;
    private final PasswordHash hash;

    LoginTicket(String login, PasswordHash hash) {
        this.login = login;
        this.hash = hash;
    }

    boolean isAmong(Map<String, PasswordHash> accounts) {
        return hash.equals(accounts.get(login));
    }
}
