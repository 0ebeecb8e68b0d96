package org.jamesdnsbl.core.decision;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** What an operator wants explained. */
public record Question(
        Address sender,
        Address recipient,
        @Nullable InetAddress client,
        @Nullable String login,
        String helo) {
    private static final int MAX_LENGTH = 1000;

    public Question(Address sender, Address recipient, @Nullable InetAddress client, @Nullable String login) {
        this(sender, recipient, client, login, "");
    }

    public Question withHelo(String name) {
        return new Question(sender, recipient, client, login, name);
    }

    /** @throws UserException if a part is not what it should be */
    public static Question parse(String from, String to, @Nullable String client, @Nullable String login) {
        Address recipient = address(to);
        if (recipient.isNull()) {
            throw new UserException("found no recipient, expected an address such as bob@example.com");
        } else if (client != null && !InetAddresses.isInetAddress(client)) {
            throw new UserException("found the client \"" + Printable.line(client) + "\", expected an IP address");
        }
        return new Question(address(from), recipient, client == null ? null : InetAddresses.forString(client), login);
    }

    private static Address address(String text) {
        if (text.length() > MAX_LENGTH || text.chars().anyMatch(Character::isISOControl)) {
            throw new UserException("found \"" + Printable.line(text) + "\", expected a mail address");
        }
        return Address.of(text.strip());
    }

    public Assessment assessment(Policy policy, Settings settings) {
        // As at RCPT: our own postmaster's mail goes to the operator.
        boolean forOperator = recipient.isPostmasterOf(settings.hostname());
        return new Assessment(
                policy,
                Envelope.of(settings, "explain", sender, client, login, false).withHelo(helo),
                forOperator ? settings.notifyAddress() : recipient,
                forOperator);
    }
}
