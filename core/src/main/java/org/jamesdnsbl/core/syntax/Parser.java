package org.jamesdnsbl.core.syntax;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jamesdnsbl.core.support.Spelling;
import org.jamesdnsbl.core.syntax.Keyword.Scope;
import org.jamesdnsbl.core.syntax.Token.Kind;

/** Recursive descent over a file and all that it includes. Each file must close the blocks that it opens. */
public final class Parser {
    static final int MAX_NESTING = 100;
    static final int MAX_STATEMENTS = 200_000;
    static final int MAX_ENTRIES = 2_000_000;

    private final Sources sources;
    private final Warnings warnings;
    private final Traits traits = new Traits();
    private int nesting;
    private int statementCount;
    private int entryCount;

    private Parser(Sources sources, Warnings warnings) {
        this.sources = sources;
        this.warnings = warnings;
    }

    /** The top-level contexts, of which there is at least one. */
    public static List<Statement> parse(Path file, Sources sources, Warnings warnings) {
        Parser parser = new Parser(sources, warnings);
        List<Statement> contexts = new ArrayList<>();
        sources.readRoot(file, (name, reader) -> {
            Lexer lexer = new Lexer(name, reader);
            items(lexer, Kind.END, in -> parser.statement(in, Scope.TOP, contexts));
            if (contexts.isEmpty()) {
                throw lexer.peek().unexpected("at least one context");
            }
        });
        return List.copyOf(contexts);
    }

    private void statement(Lexer lexer, Scope scope, List<Statement> into) {
        Token first = lexer.next();
        Keyword keyword = Keyword.of(first.text())
                .filter(known -> known.mayStandIn(scope))
                .orElseThrow(() -> first.unexpected(expectedInPlaceOf(first, scope)));
        if (keyword == Keyword.INCLUDE) {
            include(lexer, in -> statement(in, scope, into));
            return;
        }
        if (++statementCount > MAX_STATEMENTS) {
            throw first.unexpected("at most " + MAX_STATEMENTS + " statements in all");
        }
        List<Word> arguments = Arguments.read(keyword, first.position(), lexer);
        List<Statement> statements = new ArrayList<>();
        Entries entries = Entries.NONE;
        switch (keyword.block()) {
            case NONE -> lexer.expect(Kind.SEMICOLON, "\";\" to end the " + keyword.text() + " of line " + line(first));
            case STATEMENTS -> {
                Scope inner = keyword == Keyword.CONTENT ? Scope.CONTENT : Scope.CONTEXT;
                block(lexer, in -> statement(in, inner, statements));
            }
            case ENTRIES -> {
                Entries.Builder builder = new Entries.Builder(traits);
                block(lexer, in -> entry(in, keyword, entry -> builder.add(counted(entry))));
                entries = builder.build();
            }
        }
        into.add(new Statement(keyword, arguments, List.copyOf(statements), entries, first.position()));
    }

    private static String expectedInPlaceOf(Token token, Scope scope) {
        if (scope == Scope.TOP) {
            return "context or include";
        }
        String expected = scope == Scope.CONTENT ? "a statement of a content block" : "a statement of a context";
        if (token.kind() != Kind.WORD) {
            return expected;
        }
        Optional<Keyword> misplaced = Keyword.of(token.text());
        if (misplaced.isPresent()) {
            return expected + "; " + misplaced.get().text() + " belongs in " + home(misplaced.get());
        }
        List<String> known = Arrays.stream(Keyword.values())
                .filter(keyword -> keyword.mayStandIn(scope))
                .map(Keyword::text)
                .toList();
        return expected + ", such as " + Spelling.nearest(token.text().toLowerCase(Locale.ROOT), known);
    }

    private static String home(Keyword keyword) {
        return switch (keyword) {
            case DCC_TO -> "env_to";
            case DCC_FROM -> "env_from";
            default -> keyword.mayStandIn(Scope.CONTENT) ? "a content block" : "a context";
        };
    }

    /** In a list, a word in quotes is always an entry, so that a login may be called "include". */
    private void entry(Lexer lexer, Keyword list, Consumer<Entry> into) {
        Token first = lexer.next();
        if (first.isUnquoted("include")) {
            include(lexer, in -> entry(in, list, into));
        } else if (list == Keyword.ENV_TO && first.isUnquoted("dcc_to")) {
            String count = Arguments.read(Keyword.DCC_TO, first.position(), lexer)
                    .get(0)
                    .text();
            block(
                    lexer,
                    in -> DccImport.recipients(count, sources, warnings, into).read(dccFile(in)));
        } else if (list == Keyword.ENV_FROM && first.isUnquoted("dcc_from")) {
            block(lexer, in -> DccImport.senders(sources, warnings, into).read(dccFile(in)));
        } else {
            String key = keyForm(list).read(first).text();
            if (lexer.peek().kind() == Kind.OPEN) {
                throw first.unexpected("an entry of " + list.text() + "; is a \"}\" missing above?");
            }
            into.accept(new Entry(key, values(lexer, list), false, first.position()));
        }
    }

    private static Form keyForm(Keyword list) {
        return switch (list) {
            case ENV_TO, RECIPIENTS, RECIPIENTS_REJECT_EXCEPT -> Form.RECIPIENT;
            case CLIENT_LIST -> Form.CLIENT;
            case ENV_FROM -> Form.SENDER;
            case RATE_LIMIT -> Form.LOGIN;
            case HTML_TAGS -> Form.TAG;
            default -> Form.SUFFIX;
        };
    }

    private static List<String> values(Lexer lexer, Keyword list) {
        if (list == Keyword.ENV_FROM) {
            return List.of(Form.LISTING.read(lexer.next()).text());
        }
        if (list == Keyword.CLIENT_LIST) {
            return List.of(Form.CLIENT_ACTION.read(lexer.next()).text());
        }
        if (list != Keyword.RATE_LIMIT) {
            return List.of();
        }
        Word recipients = Form.NUMBER.read(lexer.next());
        // Semicolons are optional, so a number on the next line is the next login.
        boolean hasAddresses = Form.isNumber(lexer.peek().text())
                && line(lexer.peek()) == recipients.position().line();
        return hasAddresses
                ? List.of(recipients.text(), Form.NUMBER.read(lexer.next()).text())
                : List.of(recipients.text());
    }

    private Entry counted(Entry entry) {
        if (++entryCount > MAX_ENTRIES) {
            throw Mistakes.at(entry.position(), "too many list entries", "at most " + MAX_ENTRIES + " in all");
        }
        return entry;
    }

    private static Word dccFile(Lexer lexer) {
        Token token = lexer.next();
        if (!token.text().equalsIgnoreCase("include")) {
            throw token.unexpected("include and the name of a DCC whiteclnt file");
        }
        return Form.FILE.read(lexer.next());
    }

    private void include(Lexer lexer, Consumer<Lexer> item) {
        sources.include(Form.FILE.read(lexer.next()), (name, reader) -> items(new Lexer(name, reader), Kind.END, item));
    }

    private void block(Lexer lexer, Consumer<Lexer> item) {
        Token open = lexer.expect(Kind.OPEN, "\"{\"");
        if (++nesting > MAX_NESTING) {
            throw open.unexpected("blocks nested at most " + MAX_NESTING + " deep");
        }
        items(lexer, Kind.CLOSE, item);
        lexer.expect(Kind.CLOSE, "\"}\" to close the block of line " + line(open));
        nesting--;
    }

    private static void items(Lexer lexer, Kind until, Consumer<Lexer> item) {
        while (lexer.peek().kind() != until && lexer.peek().kind() != Kind.END) {
            if (!lexer.skip(Kind.SEMICOLON)) {
                item.accept(lexer);
            }
        }
    }

    private static int line(Token token) {
        return token.position().line();
    }
}
