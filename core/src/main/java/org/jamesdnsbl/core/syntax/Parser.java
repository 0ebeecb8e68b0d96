package org.jamesdnsbl.core.syntax;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.support.Spelling;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Keyword.Scope;
import org.jamesdnsbl.core.syntax.Token.Kind;

/** Recursive descent over a file and all that it includes. Each file must close the blocks that it opens. */
public final class Parser {
    static final int MAX_NESTING = 100;
    static final int MAX_STATEMENTS = 200_000;
    static final int MAX_ENTRIES = 2_000_000;

    /**
     * @param contexts those at the top, of which there is at least one
     * @param filesByContext by a context's dotted name, the files that were included inside it
     */
    public record Tree(List<Statement> contexts, Map<String, Set<String>> filesByContext) {}

    private final ParsePass pass;

    private Parser(ParsePass pass) {
        this.pass = pass;
    }

    /** The top-level contexts, of which there is at least one. Any file that does not load is an error. */
    public static List<Statement> parse(Path file, Sources sources, Warnings warnings) {
        GlobMatches matches = new GlobMatches(key -> Optional.empty());
        Tree tree = parse(file, sources, matches, warnings);
        matches.setbacks().stream().findFirst().ifPresent(setback -> {
            throw new UserException(setback.error());
        });
        return tree.contexts();
    }

    /** A match of a pattern that does not load is noted, and replaced by its last good version if it has one. */
    public static Tree parse(Path file, Sources sources, GlobMatches matches, Warnings warnings) {
        ParsePass pass = new ParsePass(sources, matches, warnings);
        Parser parser = new Parser(pass);
        Items top = pass.newItems();
        sources.readRoot(file, (name, reader) -> {
            Lexer lexer = new Lexer(name, reader);
            ParsePass.items(lexer, Kind.END, in -> parser.statement(in, Scope.TOP, top));
            if (top.statements().isEmpty()) {
                throw matches.setbacks().stream()
                        .map(setback -> new UserException(setback.error()))
                        .findFirst()
                        .orElse(lexer.peek().unexpected("at least one context"));
            }
        });
        return new Tree(List.copyOf(top.statements()), pass.filesByContext());
    }

    private void statement(Lexer lexer, Scope scope, Items into) {
        Token first = lexer.next();
        Keyword keyword = Keyword.of(first.text())
                .filter(known -> known.mayStandIn(scope))
                .orElseThrow(() -> first.unexpected(expectedInPlaceOf(first, scope)));
        if (keyword == Keyword.INCLUDE) {
            pass.include(lexer, scope.name().toLowerCase(Locale.ROOT), (in, to) -> statement(in, scope, to), into);
            return;
        }
        pass.countStatement(first);
        List<Word> arguments = Arguments.read(keyword, first.position(), lexer, pass.warnings);
        if (keyword == Keyword.RELAY_TLS && arguments.size() > 1) {
            arguments = List.of(arguments.get(0), pass.sources.located(arguments.get(1)));
        }
        if (keyword.block() == Keyword.Block.NONE) {
            lexer.expect(
                    Kind.SEMICOLON,
                    "\";\" to end the " + keyword.text() + " of line "
                            + first.position().line());
            into.statements().add(new Statement(keyword, arguments, List.of(), Entries.NONE, first.position()));
            return;
        }
        Items inner = pass.newItems();
        switch (keyword) {
            case CONTEXT -> pass.context(arguments.get(0).text(), lexer, in -> statement(in, Scope.CONTEXT, inner));
            case CONTENT -> pass.block(lexer, in -> statement(in, Scope.CONTENT, inner));
            default -> {
                ListParser list = new ListParser(keyword, pass);
                pass.block(lexer, in -> list.entry(in, inner));
            }
        }
        Entries entries =
                keyword.block() == Keyword.Block.ENTRIES ? inner.entries().build() : Entries.NONE;
        into.statements()
                .add(new Statement(keyword, arguments, List.copyOf(inner.statements()), entries, first.position()));
    }

    private static String expectedInPlaceOf(Token token, Scope scope) {
        Optional<Keyword> misplaced = token.kind() == Kind.WORD ? Keyword.of(token.text()) : Optional.empty();
        String expected =
                switch (scope) {
                    case TOP -> "context or include";
                    case CONTENT -> "a statement of a content block";
                    default -> "a statement of a context";
                };
        if (misplaced.isPresent()) {
            return expected + "; " + misplaced.get().text() + " belongs in " + home(misplaced.get());
        }
        if (token.kind() != Kind.WORD || scope == Scope.TOP) {
            return expected;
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
            case INCLUDE_LIST -> ListParser.PLAIN_LIST_HOMES;
            default -> keyword.mayStandIn(Scope.CONTENT) ? "a content block" : "a context";
        };
    }
}
