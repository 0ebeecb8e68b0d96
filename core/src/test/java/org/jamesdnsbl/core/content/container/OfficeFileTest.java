package org.jamesdnsbl.core.content.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.relationships;
import static org.jamesdnsbl.core.content.container.Samples.zip;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OfficeFileTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            https://a.com/?x=1&amp;u=http://b.com => a.com b.com
            file://a.com/share/x.dotm             => a.com
            \\\\a.com\\share                      => a.com
            mhtml:http://a.com/x!x-usc:y          => a.com
            file:///C:/ann.name/x.zip             =>
            file:///notes.md                      =>
            Normal.dot                            =>
            """)
    void findsExternalRelationshipsOnly(String target, String expected) {
        byte[] file =
                zip("word/document.xml", "<a>http://c.com</a>", "word/_rels/document.xml.rels", relationships(target));

        assertThat(hostsIn(file)).isEqualTo(words(expected));
    }

    @Test
    void findsTheLinksOfOpenDocument() {
        assertThat(hostsIn(zip("content.xml", "<d xmlns:o='http://a.com'><text:a xlink:href='" + LINK + "'/></d>")))
                .containsExactly(BAD);
    }

    @Test
    void anOrdinaryArchiveIsNotOpened() {
        assertThat(hostsIn(zip("a.html", "<a href=" + LINK + ">", "b.txt", LINK)))
                .isEmpty();
    }

    @Test
    void largeOrBrokenMembersHideNoOther() {
        byte[] file = zip(
                "padding",
                " ".repeat(40 << 20),
                "a.rels",
                " ".repeat(Unpacked.MAX_BYTES) + relationships("http://a.com"),
                "b.rels",
                "<!DOCTYPE a [<!ENTITY",
                "c.rels",
                relationships(LINK));

        assertThat(hostsIn(Arrays.copyOf(file, file.length - 30))).containsExactly(BAD);
    }
}
