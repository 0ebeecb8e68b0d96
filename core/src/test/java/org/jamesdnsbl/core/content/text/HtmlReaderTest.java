package org.jamesdnsbl.core.content.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.words;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.jamesdnsbl.core.content.ContentReport;
import org.jsoup.Jsoup;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmlReaderTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            <a href="http://&#98;ad&#x2e;example&period;net/">          => bad.example.net
            <A HREF = a.com/p><img/src='//b.com'><form action=c.com:81> => a.com b.com c.com
            <a href="/a.pl"><a href="#b.com"><a href="123"><img src="cid:x@c.com"> =>
            <a href=" ht&#9;tp://a.&#10;com ">                          => a.com
            <a href='http://bank.com "x>@a.com'>                        => a.com
            <a href="http://bank&x.a.com/">                             => x.a.com
            <a href="http://http://a.com">                              => a.com
            <a href=3D"http://a.com/">                                  => a.com
            <a href="mailto:ann.name@a.com?cc=x"><a href="ftp://b.com"> => a.com b.com
            <a href="http://a.com/?u=http://b.com&amp;m=ann@c.com">     => a.com b.com
            <a href="javascript:open('http://a.com')">                  => a.com
            <a href="http://[::1]:80/"><a href="http:0xc0.0.513">       => [::1] 192.0.2.1
            <p style="background:url(http://a.com/x)" class="b.com">    => a.com
            <meta content="0;url=http://a.com" http-equiv=refresh>      => a.com
            <!-- http://a.com b.com --><script>go("http:\\/\\/c.com"); window.name</script> => a.com c.com
            <style>p.top { }</style><title>a.com</title>                => a.com
            <td>a.com</td><td>b.com<br>c.com                            => a.com b.com c.com
            bad.ex<b></b>am<!-- x -->ple.n<zz>et                        => bad.example.net
            <b>a.com</b>Click                                           => a.com
            shop.co<wbr>mpany.org report.do<b>cx</b> a.c<a name=x></a>om => shop.company.org a.com
            <a href=#>a.com</a><a href=#>b.de</a> <i>c.de</i>Next       => a.com b.de c.de
            <meta content="0; URL = '//a.com'"><meta content="5,//b.com"><meta content="2002 c.com"> => a.com b.com
            <p style="x:url( '//a.com/x' );y:url(b.com/x);z:url(\\2f/\\63 .com)"> => a.com c.com
            <style>@import "//a.com"; p { x: url(//b.com) } //c.com</style> => a.com b.com
            <script>go('//a.com', "<a href=\\"\\x2f/b.com\\">"); "x"//c.name</script> => a.com b.com
            <img srcset="x.png 1.5x,//a.com/w_1,b.com 2x, //c.com/y"><a ping="//d.com //e.com"> => a.com c.com d.com e.com
            <!--[if mso]><v:rect href="//a.com"><o:Template>Normal.dot<![endif]--><!-- <a href=b.com> --> => a.com
            <iframe srcdoc="&lt;a href=//a.com&gt;b.com">               => a.com b.com
            <a href="mailto:x@a.com,y%40b.com?subject=z@z.com&amp;CC=ann.name@c.com&body=http://d.com"> => a.com b.com c.com d.com
            <a href="mailto:ann.name"><a href=readme.md><a href="a.b.zip?x"><a href=abc.pl/x> => abc.pl
            <base href="http://a.com/"><a href="b.com/x"><a href=//c.com> => a.com c.com
            <base href="/x/" target=_top><a href="b.com/x">             => b.com
            <!--><a href=a.com><!-- --!><a href=b.com>                  => a.com b.com
            <textarea><a title="</textarea><a href=a.com>">             => a.com
            <a href="http://a.com                                       => a.com
            """)
    void findsHosts(String page, String expected) {
        assertThat(hosts(html(page))).isEqualTo(words(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            <P><center><blink><o:p></o:p></p>                => 0
            <xq><xq/><Xr a=b></xs>                           => 3
            <!-- <xq> --><script>a<b; <xq></script><?xml ?>  => 0
            <!--[if mso]><xq><![endif]--><iframe srcdoc=<xq> => 0
            <p title="<xq>"> 1 < 2 <3                        => 0
            """)
    void countsUnknownStartTags(String page, int badTags) {
        assertThat(report(html(page)).badTags()).isEqualTo(badTags);
    }

    @ParameterizedTest
    @CsvSource({
        "<a href=\", ' ', http://bad.example.net\">",
        "<a href=\"http://bad.example.net, ' ', \">",
        "<a href=\"http://bad.exa, &#10;, mple.net\">",
        "<a href=\"http://&#, 0, 98;ad.example.net\">",
        "<a href=\"http://, 'a b', @bad.example.net\">",
        "'<a ', 'x=y ', href=bad.example.net>",
        "'', <, <a href=bad.example.net>",
        "'', <div>, <a href=bad.example.net>"
    })
    void paddingHidesNothing(String before, String padding, String after) {
        assertThat(hosts(html(before + padding.repeat(20_000) + after))).containsExactly(BAD);
    }

    @Property(seed = "1", tries = 1000)
    void missesNoTagOrLinkThatJsoupSees(@ForAll("tagSoup") String page) {
        var parsed = Jsoup.parseBodyFragment(page).body();
        ContentReport ours = report(html(page));
        assertThat(ours.badTags()).isGreaterThanOrEqualTo(parsed.select("xq").size());
        if (!parsed.select("[href=a.com]").isEmpty()) {
            assertThat(ours.hosts()).contains("a.com");
        }
    }

    @Provide
    Arbitrary<String> tagSoup() {
        return Arbitraries.of(
                        "<",
                        ">",
                        "</",
                        "<!--",
                        "-->",
                        "--!>",
                        "-",
                        "<!",
                        "<?",
                        "\"",
                        "'",
                        "=",
                        " ",
                        "/",
                        "<xq>",
                        "<xq ",
                        "<xq href=a.com>",
                        " href='a.com'",
                        "<style>",
                        "</style>",
                        "<textarea>",
                        "</textarea>",
                        "x")
                .list()
                .ofMaxSize(14)
                .map(pieces -> String.join("", pieces));
    }
}
