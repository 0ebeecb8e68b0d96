package org.jamesdnsbl.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HopTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "from a.example (a.example [192.0.2.9]) by front.example (Postfix) with ESMTP id 1 for <b@c.example>; date | 192.0.2.9 |",
                "from [198.51.100.1] (unknown [192.0.2.9]) (Authenticated sender: fred) by front.example (Postfix) with ESMTPSA id 1 | 192.0.2.9 | fred",
                "from x (Authenticated sender: fred) ([192.0.2.9]) by front.example with ESMTP id 1 | 192.0.2.9 |",
                "from [192.0.2.9] (helo=[198.51.100.1]) by front.example with esmtp (Exim 4.96) id 1 | 192.0.2.9 |",
                "from a.example (a.example [IPv6:2001:db8::9]) by front.example (8.17/8.17) with ESMTP id 1 | 2001:db8::9 |",
                "from unknown (HELO [198.51.100.1]) (192.0.2.9) by front.example with SMTP; date | 192.0.2.9 |",
                "from a (EHLO x) ([198.51.100.1]) by y) ([192.0.2.9]) by front.example (JAMES SMTP Server ) with ESMTP ID 1 | 192.0.2.9 |",
                "by front.example (Postfix, from userid 0) id 1; date | |"
            })
    void believesTheRelayAndNotTheClientsOwnWords(String header, String client, String login) {
        assertThat(Hop.parse(header).client()).isEqualTo(client == null ? null : InetAddresses.forString(client));
        assertThat(Hop.parse(header).login()).isEqualTo(login);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "from said.example (real.example [192.0.2.9]) by front.example (Postfix) with ESMTP id 1",
                "from real.example ([192.0.2.9] helo=said.example) by front.example with esmtp (Exim 4.96) id 1",
                "from real.example (HELO said.example) (192.0.2.9) by front.example with SMTP; date"
            })
    void findsTheHeloName(String header) {
        assertThat(Hop.parse(header).helo()).isEqualTo("said.example");
    }

    @Test
    void stopsAtTheFirstClientThatIsNotTrusted() {
        List<String> received = Stream.of("192.0.2.1", "192.0.2.2", "198.51.100.9", "203.0.113.7")
                .map(ip -> "from h ([" + ip + "])\r\n\tby next.example")
                .toList();
        assertThat(Hop.firstUntrusted(received, List.of(Network.parse("192.0.2.0/24")))
                        .client())
                .isEqualTo(InetAddresses.forString("198.51.100.9"));
    }
}
