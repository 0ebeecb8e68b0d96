package org.jamesdnsbl.adapter;

import com.google.common.net.InetAddresses;
import javax.mail.internet.AddressException;
import org.apache.james.core.MailAddress;
import org.apache.james.core.MaybeSender;
import org.jamesdnsbl.core.address.Address;

/** James's addresses as ours, and ours as James's. */
public final class Addresses {
    private Addresses() {}

    public static Address of(MailAddress address) {
        String domain = address.getDomain().name();
        if (domain.isEmpty()) {
            return Address.of(address.getLocalPart());
        }
        // James drops the brackets of an address literal, without which the next server refuses it.
        boolean literal = InetAddresses.isInetAddress(domain) || domain.regionMatches(true, 0, "IPv6:", 0, 5);
        return Address.of(address.getLocalPart() + "@" + (literal ? "[" + domain + "]" : domain));
    }

    public static Address of(MaybeSender sender) {
        return sender.asOptional().map(Addresses::of).orElse(Address.NULL);
    }

    /** Takes any address but the null sender, whether or not James could parse it. {@link #of} gives it back. */
    public static MailAddress toJames(Address address) {
        String text = address.text();
        int at = text.lastIndexOf('@');
        String domain = at < 0 ? "" : text.substring(at + 1);
        try {
            return new VerbatimAddress(at < 0 ? text : text.substring(0, at), domain);
        } catch (AddressException e) {
            throw new IllegalStateException(e);
        }
    }

    public static MaybeSender toJamesSender(Address sender) {
        return sender.isNull() ? MaybeSender.nullSender() : MaybeSender.of(toJames(sender));
    }
}
