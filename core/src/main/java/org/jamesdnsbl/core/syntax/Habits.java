package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows a faulty word that is right in another program's files, and says what to write here. */
final class Habits {
    private record Habit(Pattern word, Function<Matcher, String> advice) {
        Habit(String word, Function<Matcher, String> advice) {
            this(Pattern.compile(word, Pattern.CASE_INSENSITIVE), advice);
        }

        Habit(String word, String advice) {
            this(word, found -> advice);
        }
    }

    private static final String COMMAS = "write no commas: a blank parts hosts and names, and \";\" parts entries";

    /** For any word. No advice repeats it, since it may be a zone with an access key. */
    private static final List<Habit> ANYWHERE = List.of(
            new Habit("/\\*.*|--", "a comment starts with # or //"),
            new Habit("=.*|[a-z_]+=|[a-z_]+:|:", "write no \"=\" or \":\" after a keyword"),
            new Habit(",.*|.*,", COMMAS),
            new Habit("['`\u2018\u2019].*|.*['`\u2018\u2019]", "write straight double quotes (\"), or none"),
            new Habit("[(\\[]|[)\\]]", "a block stands in { }"));

    private static final List<Habit> HOSTS = List.of(
            new Habit(
                    "(?:(?:smtp|relay):)?\\[([^]:]+)](:\\d+)?|(?:smtp|relay):([^\\[]*[a-z.][^\\[]*)",
                    found -> "write " + found.group().replaceAll("(?i)^(smtp|relay):|[\\[\\]]", "")
                            + ": a host is never looked up by MX, and brackets are for IPv6 alone"),
            new Habit("\\[ipv6:(.*)", found -> "write [" + found.group(1)),
            new Habit(".*:(smtp|submission)", "write the port as a number"),
            new Habit(".*,.*", COMMAS));

    private static final List<Habit> ADDRESSES = List.of(
            new Habit(
                    "[\\d.]+/\\d+|\\p{XDigit}*:[\\p{XDigit}:./]*:[\\p{XDigit}./]*",
                    "put a client's address in client_list"),
            new Habit("https?:.*", "write the domain alone"),
            new Habit("[a-z]+:/.*", "include_list \"FILE\" reads a table's text"),
            new Habit("[/^].*", "a list holds no regular expressions; see white_regex"),
            new Habit(".*,.*", COMMAS),
            new Habit(".*\\*.*", "the only wildcards are *@example.com and *.example.com"));

    private static final List<Habit> CLIENTS = List.of(
            new Habit("(\\d+\\.\\d+\\.\\d+)(\\.\\*?)?", found -> "write " + found.group(1) + ".0/24"),
            new Habit("(\\d+\\.\\d+)(\\.\\*){0,2}\\.?", found -> "write " + found.group(1) + ".0.0/16"),
            new Habit("[\\d.]+-[\\d.]+|[\\d.]+/255\\..*", "write a range as a CIDR block"),
            new Habit(".*@.*", "put a sender in env_from"));

    private static final List<Habit> QUANTITIES = List.of(
            new Habit("\\d+", "write the unit straight after the number"),
            new Habit("\\d+[.,]\\d+[a-z]*", "write a whole number of a smaller unit"));

    private Habits() {}

    /** To follow what was expected: empty, or "; " and the advice. */
    static String advice(String word) {
        return first(ANYWHERE, word);
    }

    static String advice(Form form, String word) {
        List<Habit> particular =
                switch (form) {
                    case HOST -> HOSTS;
                    case RECIPIENT, SENDER, SUFFIX -> ADDRESSES;
                    case CLIENT -> CLIENTS;
                    case SIZE, DURATION -> QUANTITIES;
                    default -> List.of();
                };
        String advice = first(particular, word);
        return advice.isEmpty() ? advice(word) : advice;
    }

    private static String first(List<Habit> habits, String word) {
        for (Habit habit : habits) {
            Matcher found = habit.word().matcher(word);
            if (word.length() <= Keys.MAX_DOMAIN_LENGTH && found.matches()) {
                return "; " + habit.advice().apply(found);
            }
        }
        return "";
    }
}
