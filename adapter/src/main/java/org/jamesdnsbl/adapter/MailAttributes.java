package org.jamesdnsbl.adapter;

import java.util.Optional;
import org.apache.mailet.Attribute;
import org.apache.mailet.AttributeName;
import org.apache.mailet.AttributeValue;
import org.apache.mailet.Mail;

/** The attributes that we put on a mail. Their names and values are stable. */
public final class MailAttributes {
    /** The client's address, or empty. */
    public static final String CLIENT = "dnsbl.client";

    /** The name that the client gave in HELO, if any. */
    public static final String HELO = "dnsbl.helo";

    /** The login, if there is one. */
    public static final String LOGIN = "dnsbl.login";

    /** {@code true} if the client may relay without a login. */
    public static final String RELAY_NETWORK = "dnsbl.relayNetwork";

    /** Followed by a recipient in lower case: that recipient's findings. */
    public static final String FINDINGS = "dnsbl.findings:";

    /** {@code true} once the mail has taught autowhite what it can. */
    public static final String LEARNED = "dnsbl.learned";

    /** When the mail was first deferred, in Unix seconds. */
    public static final String DEFERRED_SINCE = "dnsbl.deferredSince";

    /** The header as it arrived, as Latin-1, if copying the mail would alter it. */
    public static final String RAW_HEADER = "dnsbl.rawHeader";

    private MailAttributes() {}

    public static Optional<String> get(Mail mail, String name) {
        return get(mail, AttributeName.of(name));
    }

    static Optional<String> get(Mail mail, AttributeName name) {
        return mail.getAttribute(name)
                .map(attribute -> String.valueOf(attribute.getValue().value()));
    }

    public static void set(Mail mail, String name, String value) {
        mail.setAttribute(new Attribute(AttributeName.of(name), AttributeValue.of(value)));
    }
}
