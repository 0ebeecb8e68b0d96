package org.jamesdnsbl.core.content.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PlainWordsTest {
    @Example
    void endsBeforeTheFirstWordThatMayMatter() {
        assertThat(PlainWords.end("see, at a.com now".toCharArray(), 0, 17)).isEqualTo("see, at ".length());
        assertThat(PlainWords.end("see the examp".toCharArray(), 4, 13)).isEqualTo("see the ".length());
    }

    @Property(seed = "1", tries = 10_000)
    void skippingThemChangesNoFinding(@ForAll("pieces") List<String> pieces, @ForAll boolean html) {
        List<String> inBulk = findings(html, sink -> {
            for (String piece : pieces) {
                sink.accept(piece.toCharArray(), piece.length());
            }
        });

        assertThat(inBulk)
                .isEqualTo(findings(
                        html, sink -> String.join("", pieces).codePoints().forEach(sink::accept)));
    }

    @Provide
    Arbitrary<List<String>> pieces() {
        String parts =
                " | | | |\r\n|word|a|.|.com|b.org|http|:|//|@|/|,|[|\0|%|%2E|&|&#46;|ü|。|<|>|<b>|<a href=|<!--|-->"
                        + "|\"|'|\t|\\|(|s|..|?url=|http://a.com/|https:|<a href='|<a style='|<a x='|<a srcdoc='|<script>|</script>";
        return Arbitraries.of(parts.split("\\|"))
                .list()
                .ofMaxSize(30)
                .map(chosen -> String.join("", chosen))
                .list()
                .ofMaxSize(4);
    }

    private static List<String> findings(boolean html, Consumer<TextSink> writer) {
        List<String> found = new ArrayList<>();
        Findings listener = new Findings() {
            @Override
            public void host(String host, boolean isLink) {
                found.add(host + " " + isLink);
            }

            @Override
            public void startTag(String name) {
                found.add("<" + name);
            }
        };
        TextSink sink = html ? TextSink.html(listener) : TextSink.plain(listener);
        writer.accept(sink);
        sink.end();
        return found;
    }
}
