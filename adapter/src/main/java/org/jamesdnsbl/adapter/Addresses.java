package org.jamesdnsbl.adapter;

import com.google.common.net.InetAddresses;
import org.apache.james.core.MailAddress;
import org.apache.james.core.MaybeSender;
import org.jamesdnsbl.core.address.Address;

/** James's addresses as ours. */
public final class Addresses {
    private Addresses() {}

    public static Address of(MailAddress address) {
        String domain = address.getDomain().name();
        // James drops the brackets of an address literal, without which the next server refuses it.
        boolean literal = InetAddresses.isInetAddress(domain) || domain.regionMatches(true, 0, "IPv6:", 0, 5);
        return Address.of(address.getLocalPart() + "@" + (literal ? "[" + domain + "]" : domain));
    }

    public static Address of(MaybeSender sender) {
        return sender.asOptional().map(Addresses::of).orElse(Address.NULL);
    }
}
