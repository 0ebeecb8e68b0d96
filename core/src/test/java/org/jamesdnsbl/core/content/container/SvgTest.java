package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.latin1;
import static org.jamesdnsbl.core.content.container.Samples.svg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.content.ContentReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SvgTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            <a x:href='//a.com'><image href='http://b.com/i'/></a>              => a.com b.com
            <text>shop.co<tspan>mpany.org</tspan></text><text>b.com</text>      => shop.company.org b.com
            <script><![CDATA[ location = "//a.com"; if (a<b) window.name ]]></script> => a.com
            <g onload='go("http://a.com")' style='fill:url(//b.com/p)'/>        => a.com b.com
            <a><set attributeName='href' to='//a.com'/></a>                     => a.com
            <foreignObject><meta content='0;url=//a.com'/></foreignObject>      => a.com
            <!-- http://a.com --><metadata><i r='http://b.com'>c.com</i></metadata><use href='#d.com'/> =>
            <a href='//a.com'/><unclosed><a href='//b.com'/></broken><a href='//c.com'/> => a.com b.com
            """)
    void findsHosts(String inside, String expected) {
        assertThat(report(base64("image/png", latin1(svg(inside)))))
                .isEqualTo(new ContentReport(words(expected), 0, null));
    }

    @Test
    void expandsItsOwnEntitiesAndNoOthers(@TempDir Path folder) throws IOException {
        Path text = Files.writeString(folder.resolve("text"), "outside.example.com");
        Path dtd = Files.writeString(folder.resolve("dtd"), "<!ATTLIST a src CDATA '//outside.example.com'>");
        String doctype =
                "<!DOCTYPE svg SYSTEM '%s' [<!ENTITY in 'example'><!ENTITY out SYSTEM '%s'><!ENTITY %% p SYSTEM '%1$s'>%%p;]>"
                        .formatted(dtd.toUri(), text.toUri());

        assertThat(hostsIn(latin1(doctype + svg("<text>&out;</text><a href='//bad.&in;.net'/>"))))
                .containsExactly(BAD);
    }

    @Test
    void entitiesThatMultiplyEndTheReading() {
        StringBuilder doctype = new StringBuilder("<!DOCTYPE svg [<!ENTITY e0 'x'>");
        for (int i = 1; i < 12; i++) {
            doctype.append("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>");
        }

        assertThat(hostsIn(latin1(doctype + "]>" + svg("<a href='//a.com'/><text>&e11;</text><a href='//b.com'/>"))))
                .containsExactly("a.com");
    }

    @ParameterizedTest
    @CsvSource({"<!ATTLIST a b%d CDATA #IMPLIED>, 20", "<!ENTITY e%d 'x'>, 500"})
    void declarationsAreLimited(String form, int limit) {
        for (int count : List.of(limit, limit + 1)) {
            String doctype = IntStream.range(0, count)
                    .mapToObj(form::formatted)
                    .collect(Collectors.joining("", "<!DOCTYPE svg [", "]>"));

            assertThat(hostsIn(latin1(doctype + svg("<a href='//a.com'/>")))).hasSize(count == limit ? 1 : 0);
        }
    }

    @Test
    void readsUtf16() {
        assertThat(hosts(base64("image/svg+xml", svg("<a href='" + LINK + "'/>").getBytes(UTF_16))))
                .containsExactly(BAD);
    }
}
