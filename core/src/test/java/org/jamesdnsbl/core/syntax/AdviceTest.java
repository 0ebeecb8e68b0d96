package org.jamesdnsbl.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdviceTest extends ConfTestBase {
    private static String context(String statements) {
        return Conf.MAIN + "context a { " + statements.replace("\\n", "\n") + " };";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            env_from { SMTP:ann@c.example black; };        | write ann@c.example
            env_from { mailto:ann@c.example black; };      | write ann@c.example
            env_from { ‘ann@c.example’ black; };           | write ann@c.example
            env_from { 'ann@c.example black; };            | write ann@c.example
            env_from { o’brien@c.example black; };         | write o'brien@c.example
            env_from { ru black; };                        | write .ru
            env_from { 192.0.2.1 black; };                 | client_list
            env_from { ann@192.0.2.1 black; };             | write ann@[192.0.2.1]
            env_from { news*@c.example black; };           | no wildcard
            env_from { prvs=12=ann@c.example black; };     | write ann@c.example
            recipients { a@c.example,b@c.example; };       | between entries
            content on { ignore { ‘c.example’; }; };       | write c.example
            env_to { .com; }; relay m.example;             | whole top-level domain
            env_to { a.example; }; relay m.example 2525;   | host:2525
            env_to { a.example; }; relay m.example\\n spf mark;          | end line 2 with ";"
            env_to { a.example; }; relay m.example; verify n.example;    | write verify m.example:25
            relay_tls verify "gone.pem";                   | cannot be read
            """)
    void whatLoadsButIsNotMeantDrawsAWarning(String statements, String advice) {
        assertThat(conf.load(context(statements)).warnings())
                .singleElement()
                .asString()
                .contains(advice);
    }

    @Test
    void soundEntriesDrawNone() {
        assertThat(conf.load(context("""
                        env_to { a.example; *.a.example; }; relay m.example:26 n.example; verify n.example:27;
                        env_from { o'brien@c.example black; .ru black; root@localhost white; a@[192.0.2.1] white;
                            abuse@ white; "<>" white; <b@c.example> white; bücher.example white; };
                        content on { ignore { gov; @c.example; }; };
                        """)).warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            relay [mail.a.example]:25;                 | write mail.a.example:25
            relay smtp:[192.0.2.1];                    | write 192.0.2.1:
            relay [IPv6:2001:db8::1]:25;               | write [2001:db8::1]:25
            relay a.example, b.example;                | no commas
            relay = a.example;                         | no "=" or ":"
            relay: a.example;                          | no "=" or ":"
            env_to = { a.example; };                   | no "=" or ":"
            env_to { a.example, b.example };           | no commas
            env_to { a.example,b.example };            | no commas
            env_to { 'a.example' };                    | straight double quotes
            env_to { http://a.example };               | the domain alone
            env_to { hash:/etc/postfix/relay };        | include_list
            env_from { a.example black, b.example black }; | no commas
            env_from { a.example REJECT; };            | write black
            env_from { a.example b.example; };         | value of its own
            env_from { 192.0.2.0/24 black; };          | client_list
            client_list { 192.0.2 reject; };           | write 192.0.2.0/24
            dnsbl x x.example; dnsbl_list x, x;        | no commas
            /* note */                                 | a comment starts with
            queue_lifetime 5 days;                     | straight after the number
            queue_limit 1.5GB;                         | smaller unit
            include 'b.conf';                          | straight double quotes
            include_list "b";                          | belongs in env_to
            """)
    void anErrorForACommonHabitSaysWhatToWrite(String statements, String advice) {
        assertThat(conf.error(context(statements))).startsWith("dnsbl.conf:2:").contains(advice);
    }
}
