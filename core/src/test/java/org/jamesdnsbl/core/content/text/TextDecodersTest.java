package org.jamesdnsbl.core.content.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.jsoup.parser.Parser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextDecodersTest {
    @Property(seed = "1", tries = 1000)
    void entitiesAreReadAsJsoupReadsThemBetweenTags(@ForAll("references") String text) {
        Collector decoded = new Collector();
        feed(new EntityDecoder(decoded, true), text);
        assertThat(decoded.text).hasToString(Parser.unescapeEntities(text, false));
    }

    @ParameterizedTest
    @CsvSource({"?a&copy=1&ampx&lt, ?a&copy=1&ampx<", "&#0;&#x110000;&#xD800;, \uFFFD\uFFFD\uFFFD", "&#;&#xg, &#;&#xg"})
    void entitiesInAttributes(String text, String expected) {
        Collector decoded = new Collector();
        feed(new EntityDecoder(decoded, false), text);
        assertThat(decoded.text).hasToString(expected);
    }

    @Property(seed = "2")
    void percentEscapesAreUndoneHoweverOftenApplied(@ForAll("unicode") String text, @ForAll boolean twice) {
        String escaped = URLEncoder.encode(text, UTF_8).replace("+", "%20");
        assertThat(unescape(twice ? escaped.replace("%", "%25") : escaped)).isEqualTo(text);
    }

    @Property(seed = "3")
    void brokenEscapesStayAsWritten(@ForAll("brokenEscapes") String text) {
        assertThat(unescape(text)).isEqualTo(text);
    }

    @Provide
    Arbitrary<String> references() {
        return joined(Arbitraries.of(
                "&", ";", "amp", "not", "in", "period", "&#98", "&#x2E", "&#150;", "&Afr;", "&fjlig;", "=", " ", "z"));
    }

    @Provide
    Arbitrary<String> unicode() {
        return joined(Arbitraries.of("a", "F", "2", " ", "/", "%z", "é", "中", "😀"));
    }

    @Provide
    Arbitrary<String> brokenEscapes() {
        return joined(Arbitraries.of("%", "%z", "%4z", "%c3", "%e4%b8z", "%ff", "z%80", "z"));
    }

    private static Arbitrary<String> joined(Arbitrary<String> pieces) {
        return pieces.list().ofMaxSize(12).map(list -> String.join("", list));
    }

    private static String unescape(String text) {
        Collector decoded = new Collector();
        feed(new PercentDecoder(decoded), text);
        return decoded.text.toString();
    }

    private static void feed(TextSink sink, String text) {
        text.codePoints().forEach(sink::accept);
        sink.end();
    }

    private static final class Collector implements TextSink, UnescapedSink {
        private final StringBuilder text = new StringBuilder();

        @Override
        public void accept(int codePoint) {
            text.appendCodePoint(codePoint);
        }

        @Override
        public void accept(int codePoint, int escapes) {
            accept(codePoint);
        }

        @Override
        public boolean isAtRest() {
            return false;
        }

        @Override
        public void end() {}
    }
}
