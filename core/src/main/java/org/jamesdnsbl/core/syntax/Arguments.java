package org.jamesdnsbl.core.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jamesdnsbl.core.support.Position;

/** The grammar of each statement between its keyword and its block or semicolon. */
final class Arguments {
    static final int MAX_WORDS = 1000;

    private final Lexer lexer;
    private final Warnings warnings;
    private final List<Word> words = new ArrayList<>();
    private int line;

    private Arguments(Lexer lexer, Warnings warnings, int line) {
        this.warnings = warnings;
        this.lexer = lexer;
        this.line = line;
    }

    static List<Word> read(Keyword keyword, Position position, Lexer lexer, Warnings warnings) {
        Arguments arguments = new Arguments(lexer, warnings, position.line());
        arguments.follow(keyword);
        return List.copyOf(arguments.words);
    }

    private void follow(Keyword keyword) {
        switch (keyword) {
            case CONTEXT -> take(Form.NAME);
            case ENV_FROM -> senderDefault();
            case RELAY -> take(Form.HOST).takeAll(Form.HOST);
            case VERIFY -> take(Form.HOST);
            case VERIFY_UNREACHABLE -> choose("accept", "defer");
            case DNSBL -> take(Form.LIST_NAME).take(Form.ZONE).takeIfPresent(Form.LIST_MESSAGE);
            case DNSBL_LIST -> takeAll(Form.LIST_USE);
            case RBL_DOMAINS -> take(Form.ZONE_LIST);
            case DNSWL -> take(Form.LIST_NAME).take(Form.ZONE).take(Form.LEVEL);
            case DNSWL_LIST -> takeAll(Form.LIST_NAME);
            case REQUIRE_RDNS, REQUIRE_MATCH, VERIFY_WHITE, WHITE_NEEDS_PROOF -> choose("yes", "no");
            case GENERIC -> take(Form.REGEX).take(Form.MESSAGE);
            case RDNS_DIGITS -> take(Form.NUMBER).take(Form.MESSAGE);
            case WHITE_REGEX -> take(Form.REGEX);
            case AUTOWHITE -> take(Form.NUMBER).take(Form.FILE);
            case MODE -> choose("enforce", "observe");
            case RATE_LIMIT -> rateDefaults();
            case CONTENT -> choose("on", "off");
            case FILTER, URIBL -> take(Form.FILTERED_ZONE).take(Form.LIST_MESSAGE);
            case HTML_LIMIT -> limit(choose("on", "off"));
            case HOST_LIMIT -> limit(choose("on", "off", "soft"));
            case SPAMASSASSIN, RSPAMD -> take(Form.NUMBER);
            case DCC_GREYLIST -> choose(List.of("no"), "no: DCC queries are not supported");
            case DCC_BULK_THRESHOLD -> choose(List.of("off"), "off: DCC queries are not supported");
            case INCLUDE, INCLUDE_LIST -> take(Form.FILE);
            case DCC_TO -> choose("ok", "many");
            case RELAY_TLS -> tlsRule();
            case QUEUE_LIMIT -> takeUnlessOff(Form.SIZE);
            case QUEUE_LIFETIME -> take(Form.DURATION);
            case HELD_LIFETIME, GREYLIST -> takeUnlessOff(Form.DURATION);
            case NOTIFY -> takeUnlessOff(Form.MAILBOX);
            case SRS -> takeUnlessOff(Form.DOMAIN);
            case SPF, DMARC -> choose("off", "mark", "reject");
            case ENV_TO,
                    RECIPIENTS,
                    CLIENT_LIST,
                    RECIPIENTS_REJECT_EXCEPT,
                    IGNORE,
                    TLD,
                    CCTLD,
                    HTML_TAGS,
                    DCC_FROM -> {}
        }
    }

    private void senderDefault() {
        // The manual's grammar spells "no default" as the empty string.
        if (hasMore() && lexer.peek().text().isEmpty()) {
            lexer.next();
        } else if (hasMore()) {
            choose("white", "black", "unknown", "inherit");
        }
    }

    private void tlsRule() {
        if (choose("may", "encrypt", "verify").equals("verify")) {
            takeIfPresent(Form.FILE);
        }
    }

    private void takeUnlessOff(Form form) {
        if (lexer.peek().text().equalsIgnoreCase("off")) {
            choose(List.of("off"), "off");
        } else {
            take(form);
        }
    }

    private void rateDefaults() {
        while (words.size() < 4 && hasMore()) {
            take(Form.NUMBER);
        }
        // A limit on addresses needs its multiple.
        if (words.size() == 3) {
            take(Form.NUMBER);
        }
    }

    private void limit(String kind) {
        if (kind.equals("on")) {
            take(Form.NUMBER).take(Form.MESSAGE);
        } else if (kind.equals("soft")) {
            take(Form.NUMBER);
        }
    }

    private Arguments take(Form form) {
        if (words.size() == MAX_WORDS) {
            throw lexer.peek().unexpected("at most " + MAX_WORDS + " words in a statement");
        }
        Token token = lexer.next();
        Word word = form.read(token);
        if (form == Form.HOST && Form.isNumber(word.text())) {
            warnings.add(
                    word.position(),
                    Mistakes.quote(word.text()) + " is read as a host; write a port as host:" + word.text());
        } else if (form == Form.HOST
                && !words.isEmpty()
                && beginsStatement(token).isPresent()) {
            warnings.add(
                    word.position(),
                    Mistakes.quote(word.text()) + " is read as a host; end line " + line + " with \";\"");
        }
        words.add(word);
        line = word.position().line();
        return this;
    }

    private void takeIfPresent(Form form) {
        if (hasMore()) {
            take(form);
        }
    }

    private void takeAll(Form form) {
        while (hasMore()) {
            take(form);
        }
    }

    private String choose(String... choices) {
        List<String> all = List.of(choices);
        int last = choices.length - 1;
        return choose(all, String.join(", ", all.subList(0, last)) + " or " + choices[last]);
    }

    private String choose(List<String> choices, String expected) {
        Token token = lexer.expect(Token.Kind.WORD, expected);
        String choice = token.text().toLowerCase(Locale.ROOT);
        if (!choices.contains(choice)) {
            throw token.unexpected(expected);
        }
        words.add(new Word(choice, false, token.position()));
        return choice;
    }

    /** A keyword on a new line is not taken, or a forgotten semicolon would make "verify" the name of a primary. */
    private boolean hasMore() {
        Token next = lexer.peek();
        return next.kind() == Token.Kind.WORD
                && beginsStatement(next).filter(Keyword::isReserved).isEmpty();
    }

    private Optional<Keyword> beginsStatement(Token token) {
        return token.position().line() > line && !token.word().quoted() ? Keyword.of(token.text()) : Optional.empty();
    }
}
