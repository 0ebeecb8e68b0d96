package org.jamesdnsbl.core.dns;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.Flags;
import org.xbill.DNS.MXRecord;
import org.xbill.DNS.Message;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;

/** Reads a resolver's response as a {@link DnsAnswer}. */
final class Responses {
    private static final long MAX_TTL_SECONDS = 86_400;

    private Responses() {}

    static DnsAnswer read(Message response, int type) {
        int status = response.getRcode();
        if (status != Rcode.NOERROR && status != Rcode.NXDOMAIN) {
            return new DnsAnswer.CouldNotTell("the resolver answered " + Rcode.string(status));
        }
        List<Record> section = response.getSection(Section.ANSWER);
        List<String> values = section.stream()
                .filter(entry -> entry.getType() == type)
                .sorted(Comparator.comparingInt(entry -> entry instanceof MXRecord mx ? mx.getPriority() : 0))
                .map(Responses::text)
                .toList();
        if (!values.isEmpty()) {
            // The aliases that led here expire too.
            return new DnsAnswer.Found(
                    values, ttl(section.stream().mapToLong(Record::getTTL).min().orElse(0)));
        }
        boolean referral =
                !response.getHeader().getFlag(Flags.AA) && !response.getHeader().getFlag(Flags.RA);
        if (status == Rcode.NOERROR && referral) {
            return new DnsAnswer.CouldNotTell("the server does not resolve for us");
        }
        return new DnsAnswer.Absent(status == Rcode.NOERROR, negativeTtl(response));
    }

    /** RFC 2308, section 5: by the SOA record, and not at all without one. */
    private static Duration negativeTtl(Message response) {
        for (Record entry : response.getSection(Section.AUTHORITY)) {
            if (entry instanceof SOARecord soa) {
                return ttl(Math.min(soa.getTTL(), soa.getMinimum()));
            }
        }
        return Duration.ZERO;
    }

    private static Duration ttl(long seconds) {
        return Duration.ofSeconds(Math.min(seconds, MAX_TTL_SECONDS));
    }

    private static String text(Record entry) {
        if (entry instanceof ARecord a) {
            return a.getAddress().getHostAddress();
        } else if (entry instanceof AAAARecord aaaa) {
            return InetAddresses.toAddrString(aaaa.getAddress());
        } else if (entry instanceof MXRecord mx) {
            return text(mx.getTarget());
        } else if (entry instanceof NSRecord ns) {
            return text(ns.getTarget());
        } else if (entry instanceof PTRRecord ptr) {
            return text(ptr.getTarget());
        } else if (entry instanceof TXTRecord txt) {
            return txt.getStringsAsByteArrays().stream()
                    .map(part -> new String(part, UTF_8))
                    .collect(Collectors.joining());
        }
        return entry.rdataToString();
    }

    /** The root, as in a null MX, is the empty string. */
    private static String text(Name name) {
        return name.equals(Name.root) ? "" : name.toString(true).toLowerCase(Locale.ROOT);
    }
}
