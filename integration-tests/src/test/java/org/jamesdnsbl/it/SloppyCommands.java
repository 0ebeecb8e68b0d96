package org.jamesdnsbl.it;

import java.util.Random;

/** MAIL and RCPT commands as careless senders write them: odd parts, and now and then a stray sign. */
final class SloppyCommands {
    private static final String STRAY = "<>@.,;:\"\\()[] \t%!-_+=/'";

    private final Random random;

    SloppyCommands(long seed) {
        random = new Random(seed);
    }

    String mail() {
        String mailbox = mostly(local() + "@" + senderDomain(), "", " ", "root", "MAILER-DAEMON");
        String parameters = mostly("", " SIZE=400", "  size=0\tBODY=8BITMIME", " SMTPUTF8", " RET=HDRS", " X=1", " ");
        return command("MAIL", "FROM", mailbox, parameters);
    }

    String rcpt() {
        String mailbox = local() + "@" + mostly("one.example", "ONE.Example", "one.example.", " one . example");
        return command("RCPT", "TO", mailbox, mostly("", " NOTIFY=NEVER", "\tORCPT=rfc822;a+2Bb@x.example", " X=1"));
    }

    private String command(String verb, String keyword, String mailbox, String parameters) {
        String form = mostly(
                "<%s>",
                "%s",
                "< %s >",
                "<<%s>>",
                "<Ann Lee <%s>>",
                "<\"Lee, Ann\" <%s>>",
                "Ann <%s>",
                "<%s (Ann)>",
                "<@a.example,@b.example:%s>",
                "<staff:%s;>",
                "<%s,>");
        StringBuilder path = new StringBuilder(form.formatted(mailbox));
        while (random.nextInt(4) == 0) {
            path.insert(random.nextInt(path.length() + 1), STRAY.charAt(random.nextInt(STRAY.length())));
        }
        return verb + mostly(" ", "  ", "\t") + keyword + mostly(":", ": ", ":\t ", ":", " :") + path + parameters;
    }

    private String local() {
        return mostly(
                "Ann.Lee",
                "o'neil#$&*+/=?^_`{|}~",
                "ann..lee.",
                "\"ann lee\"",
                "\"a>b:c,d\\\"e\"",
                "\"ann\".lee",
                "ann\\ lee",
                "ann%else.example",
                "zoë",
                "-ann",
                "a\u0001b",
                "",
                "x".repeat(800),
                "x".repeat(950));
    }

    private String senderDomain() {
        return mostly(
                "example.org",
                "db_01.example.org",
                "nas",
                "3rd.4u",
                "example.org.",
                "[192.0.2.1]",
                "[IPv6:2001:db8::1]",
                "[2001:db8::1]",
                "192.0.2.1",
                "bücher.example",
                "x".repeat(64) + ".example");
    }

    private String mostly(String usual, String... others) {
        return random.nextBoolean() ? usual : others[random.nextInt(others.length)];
    }
}
