package org.jamesdnsbl.core.syntax;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;

/** The kinds of word. Each checks a word and gives its canonical spelling. */
enum Form {
    NAME("a name"),
    LIST_NAME("a list's name, without = & or /"),
    LIST_USE("a list's name, as in zen, zen=127.0.0.2, zen&8 or zen/warn"),
    ZONE("a DNS zone such as bl.example.net"),
    FILTERED_ZONE("a DNS zone, as in bl.example.net, bl.example.net=127.0.0.2 or bl.example.net&8"),
    ZONE_LIST("zones in quotes, separated by colons"),
    HOST("host, host:port or [IPv6]:port"),
    NUMBER("a whole number of at most nine digits"),
    LEVEL("a level from 0 to 255"),
    MESSAGE("a message in quotes"),
    LIST_MESSAGE("a message in quotes, with at most two %s"),
    REGEX("a regular expression in quotes"),
    FILE("a file name in quotes"),
    RECIPIENT("user@domain, domain or user@"),
    SENDER("user@domain, domain, user@ or \"<>\""),
    LISTING("white, black, unknown, inherit or the name of a child context"),
    LOGIN("a login"),
    SUFFIX("a domain name"),
    TAG("the name of an HTML tag"),
    SIZE("a size such as 500MB"),
    DURATION("a duration such as 5m or 10d"),
    MAILBOX("one address, such as ops@example.com"),
    DOMAIN("a domain name, such as srs.example.com"),
    CLIENT("an IP address or a CIDR block, such as 192.0.2.0/24"),
    CLIENT_ACTION("accept or reject");

    private static final int MAX_NAME_LENGTH = 255;

    private final String expected;

    Form(String expected) {
        this.expected = expected;
    }

    Word read(Token token) {
        if (token.kind() != Token.Kind.WORD) {
            throw token.unexpected(expected);
        }
        try {
            boolean freeText =
                    this == MESSAGE || this == LIST_MESSAGE || this == REGEX || this == FILE || this == ZONE_LIST;
            return new Word(canonical(token.text()), freeText, token.position());
        } catch (IllegalArgumentException e) {
            boolean neverZone = EnumSet.of(RECIPIENT, SENDER, SUFFIX, HOST, REGEX, MAILBOX, DOMAIN, CLIENT)
                    .contains(this);
            String found = neverZone ? Mistakes.quote(token.text()) : Mistakes.quoteHidingZones(token.text());
            String wanted = Objects.requireNonNullElse(e.getMessage(), expected);
            throw Mistakes.at(token.position(), found, wanted + Habits.advice(this, token.text()));
        }
    }

    /** @throws IllegalArgumentException with what was expected */
    String canonical(String text) {
        return switch (this) {
            case NAME, LISTING, TAG -> name(text);
            case LIST_NAME -> name(check(text, text.chars().noneMatch(c -> "=&/".indexOf(c) >= 0)));
            case LIST_USE -> ListUse.parse(text, LIST_NAME).toString();
            case ZONE -> Keys.domain(text).orElseThrow(this::mismatch);
            case FILTERED_ZONE ->
                ListUse.parse(check(text, !text.contains("/")), ZONE).toString();
            case ZONE_LIST ->
                ListUse.parseZones(text).stream().map(ListUse::toString).collect(Collectors.joining(" : "));
            case HOST -> host(text);
            case NUMBER -> String.valueOf(Integer.parseInt(check(text, isNumber(text))));
            case LEVEL -> NUMBER.canonical(check(text, isNumber(text) && Integer.parseInt(text) <= 255));
            case MESSAGE -> text;
            case LIST_MESSAGE -> check(text, text.split("%s", -1).length <= 3);
            case REGEX -> Regexes.compile(text).pattern();
            case FILE -> check(text, !text.isBlank());
            case RECIPIENT ->
                Keys.address(text).filter(key -> !key.equals("<>")).orElseThrow(this::mismatch);
            case SENDER -> Keys.address(text).orElseThrow(this::mismatch);
            case SIZE -> check(text, Quantities.bytes(text) > 0).toUpperCase(Locale.ROOT);
            case DURATION -> check(text, !Quantities.duration(text).isZero()).toLowerCase(Locale.ROOT);
            case MAILBOX -> Keys.mailbox(text).orElseThrow(this::mismatch);
            case DOMAIN -> Keys.domain(text).filter(name -> name.contains(".")).orElseThrow(this::mismatch);
            case CLIENT -> ClientKeys.parse(text).orElseThrow(this::mismatch);
            case CLIENT_ACTION -> name(check(text, text.matches("(?i)accept|reject")));
            case LOGIN -> Keys.login(name(text));
            case SUFFIX -> Keys.domain(withoutWildcard(text)).orElseThrow(this::mismatch);
        };
    }

    static boolean isNumber(String text) {
        return !text.isEmpty() && text.length() <= 9 && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    /** A suffix covers all that lies under it in any case. */
    private static String withoutWildcard(String text) {
        int start = text.startsWith("*.") || text.startsWith("*@")
                ? 2
                : text.startsWith(".") || text.startsWith("@") ? 1 : 0;
        return text.substring(start);
    }

    private String name(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        return check(name, !name.isBlank() && name.length() <= MAX_NAME_LENGTH);
    }

    private static String host(String text) {
        Endpoint host = Endpoint.parse(text, Endpoint.SMTP_PORT);
        String withPort = host.toString();
        return host.port() == Endpoint.SMTP_PORT ? withPort.substring(0, withPort.lastIndexOf(':')) : withPort;
    }

    private String check(String text, boolean valid) {
        if (!valid) {
            throw mismatch();
        }
        return text;
    }

    private IllegalArgumentException mismatch() {
        return new IllegalArgumentException(expected);
    }
}
