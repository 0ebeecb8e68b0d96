package org.jamesdnsbl.core.spf;

import static com.google.common.net.InetAddresses.forString;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.dns.TableDns;
import org.jamesdnsbl.harness.Python;
import org.junit.jupiter.api.Test;

class GeneratedSpfTest {
    /** Reads one case a line: the client, then NAME|TYPE|VALUE for each record. */
    private static final String PYSPF = """
            import spf, sys
            for line in sys.stdin:
                client, *records = line.rstrip('\\n').split('\\t')
                records = [record.split('|') for record in records]
                def lookup(name, kind, *_):
                    if name.lower() == 'lame.example':
                        raise spf.TempError('SERVFAIL')
                    shape = {'TXT': lambda value: [value.encode()], 'MX': lambda value: (10, value)}.get(kind, str)
                    return [((name, kind), shape(value)) for owner, type_, value in records
                            if (owner, type_) == (name.lower(), kind)]
                spf.DNSLookup = lookup
                print(spf.query(client, 'ann@d0.example', 'd1.example').check()[0])
            """;

    private static final String[] NAMES = {
        "d1.example", "d2.example", "d3.example", "D2.Example", "%{h}", "%{l}.%{o}", "none.example", "lame.example"
    };

    private final Random random = new Random(7208);

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String record() {
        StringBuilder record = new StringBuilder("v=spf1");
        for (int terms = random.nextInt(5); terms > 0; terms--) {
            String cidr = any("", "", "/30", "//126", "/24//64");
            record.append(' ').append(any("", "", "+", "-", "~", "?"));
            record.append(any(
                    "ip4:192.0.2." + random.nextInt(8) + any("", "/30", "/31"),
                    "ip6:2001:db8::" + random.nextInt(8) + any("", "/126"),
                    "a" + any("", ":" + any(NAMES)) + cidr,
                    "mx" + any("", ":" + any(NAMES)) + cidr,
                    "exists:" + any(NAMES),
                    "include:" + any(NAMES),
                    "include:" + any(NAMES)));
        }
        return record + any("", " -all", " ~all", " redirect=" + any(NAMES), " other=1 ?all");
    }

    private List<String> zone() {
        List<String> records = new ArrayList<>();
        for (String name : List.of("d0.example", "d1.example", "d2.example", "d3.example", "ann.d0.example")) {
            // pyspf takes a record that names itself for malformed, even if that term is never reached.
            String self = "(?i)(include:|redirect=)(" + name + (name.startsWith("d1") ? "|%\\{h}" : "")
                    + (name.startsWith("ann") ? "|%\\{l}\\S*)" : ")");
            records.add(name + "|TXT|"
                    + record().replaceAll(self, name.startsWith("d0") ? "$1d1.example" : "$1d0.example"));
            records.add(name + "|A|192.0.2." + random.nextInt(16));
            records.add(name + "|AAAA|2001:db8::" + random.nextInt(16));
            records.add(name + "|MX|d" + random.nextInt(4) + ".example");
        }
        return records;
    }

    private static TableDns serve(List<String> records) {
        TableDns dns = new TableDns().fail("lame.example");
        records.stream()
                .map(record -> record.split("\\|"))
                .forEach(fields -> dns.add(fields[0], RecordType.valueOf(fields[1]), fields[2]));
        return dns;
    }

    @Test
    void agreesWithPyspf() {
        List<String> cases = new ArrayList<>();
        List<String> ours = new ArrayList<>();
        for (int i = 0; i < 1500; i++) {
            String client = any("192.0.2.", "2001:db8::") + random.nextInt(8);
            List<String> zone = zone();
            cases.add(client + "\t" + String.join("\t", zone));
            ours.add(new Spf(serve(zone))
                    .check(forString(client), Address.of("ann@d0.example"), "d1.example")
                    .join()
                    .result()
                    .word());
        }
        List<String> theirs = Python.run(PYSPF, String.join("\n", cases));

        for (int i = 0; i < cases.size(); i++) {
            assertThat(ours.get(i)).as(cases.get(i)).isEqualTo(theirs.get(i));
        }
        assertThat(ours).contains("pass", "fail", "softfail", "neutral", "temperror", "permerror");
    }

    @Test
    void aDamagedRecordOrSenderIsAResultAfterABoundedNumberOfQueries() {
        for (int i = 0; i < 4000; i++) {
            TableDns dns = serve(zone()).txt("d0.example", damaged(record()));
            String sender = damaged("ann") + "@" + any("d0.example", "d0.example", damaged("d0.example"));

            SpfVerdict verdict = new Spf(dns)
                    .check(forString(any("192.0.2.1", "2001:db8::1")), Address.of(sender), damaged("d1.example"))
                    .join();

            assertThat(verdict.detail()).matches("[ -~]{1,480}").doesNotContain("Cannot invoke", "out of bounds");
            assertThat(dns.asked()).hasSizeLessThanOrEqualTo(23);
        }
    }

    private String damaged(String text) {
        StringBuilder damaged = new StringBuilder(text);
        for (int changes = random.nextInt(3); changes > 0; changes--) {
            int at = random.nextInt(damaged.length() + 1);
            String piece = any(
                    "%",
                    "%{", "}", "%{s}", "%{p}", "%{I9r-}", ".", ":", "/", "=", " ", "@", "\\", "\r\n", "é", "\0", "0",
                    "a", " ptr ");
            damaged.replace(
                    at, at + random.nextInt(3), piece.repeat(random.nextInt(20) == 0 ? random.nextInt(3000) : 1));
        }
        return damaged.toString();
    }
}
