package org.jamesdnsbl.adapter;

import javax.mail.internet.AddressException;
import org.apache.james.core.Domain;
import org.apache.james.core.MailAddress;

/**
 * An address that James carries without having parsed it. Its parser refuses much that real servers take: underscores,
 * UTF-8, IPv6 literals, a sender with no domain.
 */
final class VerbatimAddress extends MailAddress {
    private static final long serialVersionUID = 1;

    private final String local;
    private final Domain name;

    /** @param domain empty if there is none */
    VerbatimAddress(String local, String domain) throws AddressException {
        // James has no constructor that does not parse.
        super("a@b");
        this.local = local;
        this.name = new VerbatimDomain(domain);
    }

    private static final class VerbatimDomain extends Domain {
        private static final long serialVersionUID = 1;

        VerbatimDomain(String name) {
            super(name);
        }
    }

    @Override
    public String getLocalPart() {
        return local;
    }

    @Override
    public Domain getDomain() {
        return name;
    }

    @Override
    @SuppressWarnings("deprecation") // Old mailets still call it.
    public String getHost() {
        return name.asString();
    }

    @Override
    public String asString() {
        return name.name().isEmpty() ? local : local + "@" + name.name();
    }

    @Override
    public String toString() {
        return asString();
    }
}
