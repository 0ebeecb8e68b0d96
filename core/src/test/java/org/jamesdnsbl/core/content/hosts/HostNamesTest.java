package org.jamesdnsbl.core.content.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostNamesTest {
    @ParameterizedTest
    @CsvSource({
        "Bad.Example.NET., bad.example.net",
        "faß.example.de, xn--fa-hia.example.de",
        "ｂａｄ。ⓔxample．net, bad.example.net",
        "0xC0.0.513, 192.0.2.1",
        "0300.0.02.01., 192.0.2.1",
        "[2001:DB8:0::1], [2001:db8::1]",
        "[::ffff:192.0.2.1], 192.0.2.1",
        "a..example.net, example.net",
        "example.net--and, example.net",
        "example.xn--p1ai, example.xn--p1ai",
        "192.0.2.256,",
        "192.0.2.09,",
        "4294967296,",
        "1.2.3.4.5,",
        "example.0x1,",
        "[fe80::1%eth0],",
        "localhost,"
    })
    void readsAUrlsHostAsABrowserDoes(String written, String host) {
        assertThat(HostNames.ofUrl(written)).isEqualTo(host);
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1., 192.0.2.1", "1.2,", "010.0.0.1,", "_example.net_, example.net"})
    void takesOnlyADottedQuadForABareAddress(String written, String host) {
        assertThat(HostNames.ofBareName(written)).isEqualTo(host);
    }

    @Test
    void keepsWhatDnsCanCarryOfAnOverlongName() {
        assertThat(HostNames.ofUrl("a".repeat(64) + ".example.net")).isEqualTo("example.net");
        assertThat(HostNames.ofUrl("a.".repeat(300) + "example.net"))
                .hasSize(253)
                .endsWith(".example.net");
        assertThat(HostNames.ofUrl("\uFDFA".repeat(200) + ".example.net")).isEqualTo("example.net");
    }

    @Property(seed = "1")
    void everySpellingOfAnAddressIsThatAddress(
            @ForAll int address, @ForAll @IntRange(min = 1, max = 4) int parts, @ForAll Random random) {
        StringJoiner written = new StringJoiner(".");
        long whole = Integer.toUnsignedLong(address);
        for (int i = 0; i < parts; i++) {
            long number = i < parts - 1 ? whole >> (24 - 8 * i) & 0xFF : whole & (0xFFFFFFFFL >> 8 * i);
            String zeros = "0".repeat(random.nextInt(5));
            written.add(List.of(
                            "" + number,
                            "0" + zeros + Long.toOctalString(number),
                            "0X" + zeros + Long.toHexString(number))
                    .get(random.nextInt(3)));
        }
        assertThat(HostNames.ofUrl(written.toString()))
                .isEqualTo(InetAddresses.fromInteger(address).getHostAddress());
    }
}
