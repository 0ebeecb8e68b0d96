package org.jamesdnsbl.core.content.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.words;

import org.jamesdnsbl.core.content.ContentReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataUrlTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            <a href="data:text/html;base64,PGEgaHJlZj0vL2EuY29tPjx4cT4=">               => a.com
            <iframe src=" DATA:text/html;charset=cp1251,%3Ca href=//%F0%F4.com%3E">     => xn--p1ai.com
            <img src="data:image/svg+xml,<svg xmlns='http://z.com'><a href='//a.com'/></svg>"> => a.com
            <meta content="0;url=data:text/html;base64,PGEgaHJlZj0vL2EuY29tPjx4cT4=">   => a.com
            <script>go('data:text/html;base64,PGEgaHJlZj0vL2EuY29tPjx4cT4=')</script>   => a.com
            <script src="data:text/javascript,window.name='http://a.com'"></script>     => a.com
            <a href="data:,a.com"><img src="data:image/png;base64,ei5jb20=">            => a.com
            """)
    void findsHostsAndCountsNoTags(String page, String expected) {
        assertThat(report(html(page))).isEqualTo(new ContentReport(words(expected), 0, null));
    }

    @Test
    void theSizeLimitCutsNoNameInHalf() {
        String page = ",a.com" + " ".repeat((1 << 20) - 13) + "shop.company.org";

        assertThat(hosts(html("<a href='data:" + page + "'>"))).containsExactly("a.com");
    }
}
