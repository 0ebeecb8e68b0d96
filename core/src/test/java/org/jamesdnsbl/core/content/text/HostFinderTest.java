package org.jamesdnsbl.core.content.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.Mails.words;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostFinderTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            see HTTPS://Bad.Example.NET./x, thanks           => bad.example.net
            (http://a.com), <http://b.com:8080> 'c.com'      => a.com b.com c.com
            wait...a.com--really                             => a.com
            first.com then http://second.com                 => second.com first.com
            http://bank.com:ann.name@a.com/                  => a.com
            http://a.com\\@b.com/                            => a.com
            http://a.com#@b.com                              => a.com
            http://a.com%2F@b.com/                           => b.com
            http://x%20http%3A%2F%2Fa.com%2F@b.com           => b.com
            http://a.com,ann@b.com                           => a.com b.com
            http://x,y@3221225985/                           => 192.0.2.1
            http://a.com,http://b.com                        => a.com b.com
            http:\\\\a.com http:b.com HTTP:80                => a.com b.com
            http://[2001:db8::1]:80/ and 192.0.2.7.          => [2001:db8::1] 192.0.2.7
            http://a.com/setup.py b.com/index.pl c.com       => a.com b.com c.com
            http://a.com/?u=http%3A%2F%2Fb.com%2Fx.pl        => a.com b.com
            http://a.com/?u=http%253A%252F%252Fb.com&m=x@y.z => a.com b.com
            http://a.com/?u=http://b.com&m=ann@c.com         => a.com b.com
            http://b%C3%BCcher.example%2Ecom                 => xn--bcher-kva.example.com
            100%bad.example.net                              => bad.example.net
            ann.name+tag@a.com                               => a.com
            bücher.example.com                               => xn--bcher-kva.example.com
            http://a.com® http://ⓑ.com                       => a.com b.com
            请访问www.a.com了解。http://b.com。或者c.com     => b.com www.a.com c.com
            http://食狮.中国/ 你好。中国                     => xn--85x722f.xn--fiqs8s
            https://a.com。VIP www.b.com。24 bücher.com。App  => a.com www.b.com xn--bcher-kva.com
            http://bad。example。net/ www。b。com ｃ．ｃｏｍ     => bad.example.net www.b.com c.com
            http://a.com/xをご覧。b.comへ 谢谢.c.com 中文.com   => a.com b.com c.com xn--fiq228c.com
            example.みんなです http://食狮.中国欢迎你          => xn--85x722f.xn--fiqs8s example.xn--q9jyb4c
            http://bücher.comをご覧 ดูที่a.comครับ b.comпривет   => xn--bcher-kva.com a.com b.com
            欢迎光临。中国，iPhone。App下载 です．中国 1.购物 Q1.セールは iPhone.中国市场 =>
            report.docx, version 1.2, co.uk, e.g. this       =>
            """)
    void findsHostsInProse(String prose, String expected) {
        assertThat(hosts(text(prose))).isEqualTo(words(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "http://, a, @bad.example.net",
        "http://, %41, @bad.example.net",
        "http:, /, bad.example.net",
        "http://bad.exa, \u00AD, mple.net",
        "http://bad.exa, %E2%80%8B, mple.net",
        "http://bad.example.net:, 0, 80",
        "http://, a, .bad.example.net",
        "'', a, http://bad.example.net",
        "bad.example.net, 中, ''"
    })
    void paddingHidesNothing(String before, String padding, String after) {
        assertThat(hosts(text(before + padding.repeat(20_000) + after))).containsExactly(BAD);
    }

    @Test
    void leadingZerosHideNoAddress() {
        String zeros = "0".repeat(5000);
        assertThat(hosts(text("http://0x" + zeros + "c0." + zeros + ".2." + zeros + "11/")))
                .containsExactly("192.0.2.9");
    }
}
