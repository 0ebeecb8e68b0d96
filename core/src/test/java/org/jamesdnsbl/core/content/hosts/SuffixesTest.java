package org.jamesdnsbl.core.content.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuffixesTest {
    @ParameterizedTest
    @CsvSource({
        "www.shop.co.uk, shop.co.uk",
        "me.blogspot.com, me.blogspot.com",
        "_a-.b_.example.com, example.com",
        "a.b.c.ck, b.c.ck",
        "a.www.ck, www.ck",
        "co.uk,",
        "report.docx,"
    })
    void byThePublicSuffixList(String name, String domain) {
        assertThat(new Suffixes(null, null).registeredDomain(name)).isEqualTo(domain);
    }

    @ParameterizedTest
    @CsvSource({"a.b.test, b.test", "www.shop.co.uk, shop.co.uk", "co.uk,", "example.com,", "a.contest,"})
    void tldSaysWhatIsAHost(String name, String domain) {
        assertThat(new Suffixes(Set.of("test", "uk"), null).registeredDomain(name))
                .isEqualTo(domain);
    }

    @ParameterizedTest
    @CsvSource({"www.shop.hoster.net, shop.hoster.net", "www.shop.co.uk, co.uk", "hoster.net,"})
    void cctldSaysWhereNamesAreRegistered(String name, String domain) {
        assertThat(new Suffixes(null, Set.of("hoster.net")).registeredDomain(name))
                .isEqualTo(domain);
    }
}
