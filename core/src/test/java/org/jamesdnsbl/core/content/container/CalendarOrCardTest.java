package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.invite;
import static org.jamesdnsbl.core.content.container.Samples.latin1;

import java.util.List;
import org.jamesdnsbl.core.content.ContentReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarOrCardTest {
    /** A bar is a line break. */
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            DESCRIPTION:https://shop.co| mpany.example.org/                 => shop.company.example.org
            DESCRIPTION:https://a.com\\nThanks\\, b.com\\;c.com             => a.com b.com c.com
            DESCRIPTION:see a.com\\| nb.com                                 => a.com b.com
            LOCA| TION:a.c|\tom                                             => a.com
            item1.URL;type=pref:http\\://a.com|URL:www.b.com                => a.com www.b.com
            ATTENDEE;CN="J.Li; x:y";SENT-BY="mailto:x@a.com":mailto:y@b.com => a.com b.com
            UID:1@a.com|PRODID:-//b.com//EN|TZID:/c.org/Paris|ATTACH:CID:x@d.com =>
            X-ALT-DESC;FMTTYPE=text/html:<a href=//a.com>x</a><i class=b.com> => a.com
            DESCRIPTION;ALTREP="data:text/html,%3Ca%20href=//a.com%3E":x    => a.com
            NOTE;ENCODING=QUOTED-PRINTABLE:http://shop.co=|mpany.org=0Ab.com => shop.company.org b.com
            ATTACH;ENCODING=BASE64;X-FILENAME=a.htm:PGkgc3Jj| PS8vYS5jb20+  => a.com
            PHOTO;ENCODING=b:YS5jb20=                                       =>
            http://a.com|no property: b.com                                 => a.com b.com
            """)
    void findsHosts(String lines, String expected) {
        assertThat(hostsIn(latin1(invite(lines.split("\\|"))))).isEqualTo(words(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "text/calendar, ''",
        "text/x-vcard, ''",
        "application/octet-stream; name=\"a.ICS. \", ''",
        "text/plain; name=a.vcf, ''",
        "text/plain, BEGIN:VCARD"
    })
    void isKnownByTypeNameOrFirstLine(String type, String firstLine) {
        assertThat(hosts(base64(type, latin1(firstLine + "\nNOTE:http://shop.co\n mpany.org\n"))))
                .containsExactly("shop.company.org");
    }

    @Test
    void aFoldMayLieWithinACharacter() {
        assertThat(hostsIn(latin1(invite("LOCATION:b\u00C3", " \u00BCcher.com"))))
                .containsExactly("xn--bcher-kva.com");
    }

    @Test
    void readsUtf16() {
        assertThat(hosts(base64("text/calendar", invite("URL:" + LINK).getBytes(UTF_16))))
                .containsExactly(BAD);
    }

    @Test
    void theSizeLimitCutsNoNameInHalf() {
        String start = "BEGIN:VCARD\nNOTE:a.com\nPHOTO;ENCODING=B:";
        String beforeLimit = "\nNOTE:http://shop.co\n m";
        String padding = "!".repeat(new CalendarOrCard().maxBytes() - start.length() - beforeLimit.length());

        assertThat(report("Content-Type: text/vcard\n\n" + start + padding + beforeLimit + "pany.org\n"))
                .isEqualTo(new ContentReport(List.of("a.com"), 0, null));
    }
}
