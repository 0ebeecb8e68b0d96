package org.jamesdnsbl.core.address;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
    @Test
    void looksUpFromTheMostToTheLeastExact() {
        assertThat(Address.of("<Bob+Shop@Bücher.Example>").lookupKeys())
                .containsExactly(
                        "bob+shop@xn--bcher-kva.example",
                        "bob@xn--bcher-kva.example",
                        "xn--bcher-kva.example",
                        "bob+shop@",
                        "bob@");
        assertThat(Address.of("<>").lookupKeys()).containsExactly("<>");
    }

    @Test
    void quotingIsNoWayRoundAListAndTheSpellingIsKept() {
        Address quoted = Address.of("\"P\\est\"@example.org");
        assertThat(quoted).isEqualTo(Address.of("pest@example.org"));
        assertThat(quoted.text()).isEqualTo("\"P\\est\"@example.org");
    }

    @ParameterizedTest
    @CsvSource({
        "prvs=0123abcdef=ann@example.org, ann@example.org",
        "btv1==0a1b2c==ann=lee@example.org, ann=lee@example.org",
        "btv1==tag=ann@example.org, btv1==tag=ann@example.org",
        "prvs=tag=@example.org, prvs=tag=@example.org",
        "srs0=hh=tt=example.org=ann@example.net, srs0=hh=tt=example.org=ann@example.net"
    })
    void unwrapsBatvOnly(String sender, String lookedUpAs) {
        assertThat(Address.of(sender).withoutBatv().key()).isEqualTo(lookedUpAs);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0/25, 192.0.2.127, true",
        "192.0.2.0/25, 192.0.2.128, false",
        "192.0.2.9, 192.0.2.9, true",
        "0.0.0.0/0, ::1, false",
        "2001:db8::/33, 2001:db8:7fff::1, true",
        "2001:db8::/33, 2001:db8:8000::1, false"
    })
    void networksEndAtTheirLastBit(String network, String address, boolean inside) {
        assertThat(Network.parse(network).contains(InetAddresses.forString(address)))
                .isEqualTo(inside);
    }
}
