package org.jamesdnsbl.core.content.wrappers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.Mails.words;

import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrappersTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            urldefense.proofpoint.com/v2/url?c=1&u=https-3A__my-2Dshop.com_a&d=x => my-shop.com
            urldefense.com/v3/__www.a.com__;!!x$                   => www.a.com
            www.google.co.uk/amp/s/a.com/p                         => a.com
            www.google.com/url?sa=t&q=a.io                         => a.io
            www.google.com/url?q=amp%2Fa.com&url=b.io              => b.io
            translate.google.com/translate?sl=de&u=a.de            => a.de
            www.youtube.com/redirect?q=a.com                       => a.com
            my--shop-co-uk.translate.goog                          => my-shop.co.uk
            a-com.cdn.ampproject.org/c/s/a.com/p                   => a.com
            a-com.cdn.ampproject.org                               => a.com
            www.bing.com/amp/s/a.com                               => a.com
            duckduckgo.com/l/?uddg=a.com                           => a.com
            r.search.yahoo.com/_ylt=x/RU=a.com/RK=2                => a.com
            yandex.ru/turbo/a.com/s/p                              => a.com
            l.facebook.com/l.php?u=a.io                            => a.io
            l.instagram.com/?u=a.io                                => a.io
            protect-us.mimecast.com/s/abc?domain=a.com             => a.com
            shared.outlook.inky.com/link?domain=a.com&t=x          => a.com
            eu-west-1.protection.sophos.com?d=a.com                => a.com
            linkprotect.cudasvc.com/url?a=a.com                    => a.com
            mandrillapp.com/track/click/30/a.com?p=x               => a.com
            click.pstmrk.it/3s/a.com%2Fp/x                         => a.com
            x.r.eu-west-1.awstrack.me/L0/a.com%2Fp/1               => a.com
            web.archive.org/web/2020id_/a.com/p                    => a.com
            i0.wp.com/a.com/p.png                                  => a.com
            href.li/?a.com                                         => a.com
            anonym.to/?a.com                                       => a.com
            go.org/r?x=www.a.com&redirect_url=b.io&u=c.com&to=%2F%2Fd.de => www.a.com b.io c.com d.de
            go.org/out/www.a.com/p                                 => www.a.com
            go.org/r?url=www.google.com%2Famp%2Fs%2Fa.com          => www.google.com a.com
            go.org/r?u=https%3A%2F%2Fwww.google.com%2Famp%2Fa.com  => www.google.com a.com
            go.org/r/d3d3LmEuY29t                                  => www.a.com
            go.org/?utm_source=www.a.com&ref=www.b.com&site=c.com  =>
            go.org/?u=ann.name&to=ann.de@z&url=index.pl&file=a.com&v=1.2.3.4&link=1.2 =>
            www.google.com/search?q=www.a.com                      =>
            go.org/mirror/www.a.com/amp/s/b.com                    =>
            my-shop.org/v2/url?u=https-3A__a.com                   =>
            """)
    void theTargetCountsAsWellAsTheWrapper(String url, String targets) {
        for (String message : List.of(text("see https://" + url + " now"), html("<a href='https://" + url + "'>"))) {
            List<String> found = hosts(message);
            assertThat(found.get(0)).isEqualTo(url.split("[/?]")[0]);
            assertThat(found.subList(1, found.size())).isEqualTo(words(targets));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "%s/", "%s?a", "1%s", "12%s", "{\"url\":\"%s\"}"})
    void findsBase64AtEveryOffsetAndInBothAlphabets(String form) {
        byte[] plain = form.formatted("https://" + BAD).getBytes(UTF_8);
        for (String token : List.of(
                Base64.getEncoder().encodeToString(plain).replace("=", "%3D"),
                Base64.getUrlEncoder().withoutPadding().encodeToString(plain))) {
            for (String url : List.of("?u=a1%s&n=1", "/%s/next", "/%s_id", "#%s")) {
                assertThat(hosts(text("http://go.org" + url.formatted(token)))).containsExactly("go.org", BAD);
            }
        }
    }

    @Test
    void fourWrappersAreOpened() {
        assertThat(hosts(text("http://" + "google.com/amp/".repeat(4) + BAD))).contains(BAD);
        assertThat(hosts(text("http://" + "google.com/amp/".repeat(500) + BAD))).containsExactly("google.com");
    }

    @Test
    void theLimitOnAPathCutsNoNameInHalf() {
        assertThat(hosts(text("http://go.org/?url=a.com&" + "x".repeat(8168) + "&url=shop.company.org")))
                .containsExactly("go.org", "a.com");
    }
}
