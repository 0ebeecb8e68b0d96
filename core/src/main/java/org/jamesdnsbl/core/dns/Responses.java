package org.jamesdnsbl.core.dns;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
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
import org.xbill.DNS.Type;

/** Reads a resolver's response. Only the records of the name that was asked, or behind its aliases, count. */
final class Responses {
    private static final long MAX_TTL_SECONDS = 86_400;
    private static final int MAX_ALIASES = 16;

    private Responses() {}

    static DnsAnswer read(Message response, DnsQuestion question) {
        int status = response.getRcode();
        if (status != Rcode.NOERROR && status != Rcode.NXDOMAIN) {
            return new DnsAnswer.CouldNotTell("the resolver answered " + Rcode.string(status));
        }
        List<Record> section = response.getSection(Section.ANSWER);
        Name name = question.name();
        // The aliases that lead to an answer expire too.
        long seconds = MAX_TTL_SECONDS;
        for (int aliases = 0; aliases <= MAX_ALIASES; aliases++) {
            List<Record> records = recordsOf(name, question.type(), section);
            if (!records.isEmpty()) {
                return found(records, seconds);
            }
            List<Record> alias = recordsOf(name, Type.CNAME, section);
            if (alias.isEmpty()) {
                return absent(response, seconds);
            }
            seconds = Math.min(seconds, alias.get(0).getTTL());
            if (question.type() == Type.NS) {
                // An alias is never the top of a zone, and the name servers behind it are another name's.
                return new DnsAnswer.Absent(true, Duration.ofSeconds(seconds));
            }
            name = ((CNAMERecord) alias.get(0)).getTarget();
        }
        return new DnsAnswer.CouldNotTell("the aliases form a loop");
    }

    private static List<Record> recordsOf(Name name, int type, List<Record> section) {
        List<Record> records = new ArrayList<>();
        for (Record entry : section) {
            if (entry.getType() == type
                    && entry.getDClass() == DClass.IN
                    && entry.getName().equals(name)) {
                records.add(entry);
            }
        }
        return records;
    }

    private static DnsAnswer found(List<Record> records, long maxSeconds) {
        List<Integer> preferences = List.of();
        if (records.get(0) instanceof MXRecord) {
            records.sort(Comparator.comparingInt(Responses::preference));
            preferences = records.stream().map(Responses::preference).toList();
        }
        long seconds = maxSeconds;
        String[] values = new String[records.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = text(records.get(i));
            seconds = Math.min(seconds, records.get(i).getTTL());
        }
        return new DnsAnswer.Found(List.of(values), Duration.ofSeconds(seconds), preferences);
    }

    private static int preference(Record mx) {
        return ((MXRecord) mx).getPriority();
    }

    private static DnsAnswer absent(Message response, long maxSeconds) {
        boolean exists = response.getRcode() == Rcode.NOERROR;
        if (exists
                && !response.getHeader().getFlag(Flags.AA)
                && !response.getHeader().getFlag(Flags.RA)) {
            return new DnsAnswer.CouldNotTell("the server does not resolve for us");
        }
        return new DnsAnswer.Absent(exists, Duration.ofSeconds(Math.min(maxSeconds, negativeTtl(response))));
    }

    /** RFC 2308, section 5: by the SOA record, and not at all without one. */
    private static long negativeTtl(Message response) {
        for (Record entry : response.getSection(Section.AUTHORITY)) {
            if (entry instanceof SOARecord soa) {
                return Math.min(soa.getTTL(), soa.getMinimum());
            }
        }
        return 0;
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
