package org.jamesdnsbl.core.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes valid configurations out of awkward words, with random case, quoting, spacing and comments. */
final class RandomConfiguration {
    static final List<String> SENDERS = List.of(
            "<>",
            "x.example",
            "Ann@X.example",
            "ann+a@x.example",
            "ann@",
            "a b@x.example",
            "a#b@x.example",
            "a//b@",
            "a;{b}@y.example",
            "jörg@bücher.example",
            "include",
            "dcc_from",
            "u@[192.0.2.1]",
            "“q@");
    static final List<String> RECIPIENTS = List.of("a.example", "bob@a.example", "bob+x@a.example", "bob@", "abuse@");

    private static final List<String> NAMES = List.of("a", "context", "include", "x y", "a#b", "Ünï", "7", "a.b;");
    private static final List<String> TEXTS =
            List.of("", " ", "A \\d+ %s", "ends in \\\\", "# // ; \\{ }", "ü\t€", "relay");

    private final Random random;
    private final StringBuilder text = new StringBuilder();

    private RandomConfiguration(long seed) {
        random = new Random(seed);
    }

    static String of(long seed) {
        RandomConfiguration writer = new RandomConfiguration(seed);
        for (int i = 0; i <= writer.random.nextInt(3); i++) {
            writer.context("top" + i, 0);
        }
        return writer.text.toString();
    }

    private void context(String name, int depth) {
        words("context", name).mark("{");
        if (depth == 0) {
            words("dnsbl", "bl", "BL.example", pick(TEXTS)).mark(";");
            words("dnswl", "wl", "wl.example.", "02").mark(";");
        }
        if (random.nextBoolean()) {
            words("env_to").mark("{").words("a.example").words(pick(RECIPIENTS)).mark("}");
        }
        List<String> values = new ArrayList<>(List.of("white", "BLACK", "unknown", "inherit"));
        for (String child : NAMES) {
            if (depth < 2 && random.nextInt(6) == 0) {
                context(child, depth + 1);
                values.add(child);
            }
        }
        for (int i = random.nextInt(8); i > 0; i--) {
            statement(values);
        }
        mark("}").maybeSemicolon();
    }

    private void statement(List<String> values) {
        switch (random.nextInt(12)) {
            case 0 -> words("relay", "Mail.example:25", pick(List.of("[::1]:26", "verify", "bücher.example")));
            case 1 -> words("dnsbl_list", "bl" + pick(List.of("", "&0x10", "=127.0.0.9,127.0.0.10")) + "/WARN");
            case 2 -> words("rbl_domains", pick(List.of("", "a.example/accept :b.example=127.0.0.2")));
            case 3 -> words("generic", pick(TEXTS), pick(TEXTS));
            case 4 -> words("autowhite", "9", "File " + pick(TEXTS));
            case 5 ->
                words("rate_limit", "1", "2")
                        .mark("{")
                        .words(pick(NAMES), "3", "4")
                        .mark("}");
            case 6 -> content();
            case 7 -> words("dnswl_list", "wl").mark(";").words("mode", "Observe");
            default -> senders(values);
        }
        mark(";");
    }

    private void content() {
        words("content", pick(List.of("on", "OFF"))).mark("{");
        words("uribl", "u.example&2", pick(TEXTS)).mark(";");
        words("html_tags").mark("{").words(pick(NAMES), "!doctype").mark("}").maybeSemicolon();
        words("host_limit", "on", "0", pick(TEXTS)).mark(";").mark("}");
    }

    private void senders(List<String> values) {
        words("env_from", pick(List.of("", "white", "black", "unknown", "inherit")))
                .mark("{");
        for (int i = random.nextInt(5); i > 0; i--) {
            words(pick(SENDERS), pick(values)).maybeSemicolon();
        }
        mark("}");
    }

    private RandomConfiguration words(String... words) {
        for (String word : words) {
            boolean plain = word.matches("[\\w.@+=,&/:<>\\[\\]üöÜï]+") && !word.matches("include|dcc_from|.*//.*");
            text.append(plain && random.nextInt(4) > 0 ? word : '"' + word + '"')
                    .append(pick(List.of(" ", "\t ")));
        }
        return this;
    }

    private RandomConfiguration mark(String mark) {
        text.append(mark).append(pick(List.of("", " ", "\n", "\r\n", "# \" {\n", "// }\r")));
        return this;
    }

    private void maybeSemicolon() {
        mark(random.nextBoolean() ? ";" : "");
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
