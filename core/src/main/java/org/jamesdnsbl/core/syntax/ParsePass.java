package org.jamesdnsbl.core.syntax;

import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Token.Kind;

/** One pass over the files. It follows blocks and includes, keeps to the limits, and undoes a match that fails. */
final class ParsePass {
    final Sources sources;
    final Warnings warnings;

    private final GlobMatches matches;
    private final Traits traits = new Traits();
    private final List<String> contexts = new ArrayList<>();
    private final Map<String, Set<String>> filesByContext = new HashMap<>();
    private String context = "";
    private int nesting;
    private int statementCount;
    private int entryCount;

    ParsePass(Sources sources, GlobMatches matches, Warnings warnings) {
        this.sources = sources;
        this.matches = matches;
        this.warnings = warnings;
        matches.keepFirst(0);
    }

    Items newItems() {
        return new Items(traits);
    }

    Map<String, Set<String>> filesByContext() {
        return filesByContext;
    }

    void countStatement(Token first) {
        if (++statementCount > Parser.MAX_STATEMENTS) {
            throw first.unexpected("at most " + Parser.MAX_STATEMENTS + " statements in all");
        }
    }

    void add(Entry entry, Items into) {
        if (++entryCount > Parser.MAX_ENTRIES) {
            throw Mistakes.at(entry.position(), "too many list entries", "at most " + Parser.MAX_ENTRIES + " in all");
        }
        into.entries().add(entry);
    }

    /** Reads the block of the context with this name of its own. */
    void context(String name, Lexer lexer, Consumer<Lexer> item) {
        String outer = context;
        int mark = sources.mark();
        context = outer.isEmpty() ? name : outer + "." + name;
        contexts.add(context);
        try {
            block(lexer, item);
            if (sources.mark() > mark) {
                filesByContext.put(context, namesSince(mark));
            }
        } finally {
            context = outer;
        }
    }

    void block(Lexer lexer, Consumer<Lexer> item) {
        Token open = lexer.expect(Kind.OPEN, "\"{\"");
        try {
            if (++nesting > Parser.MAX_NESTING) {
                throw open.unexpected("blocks nested at most " + Parser.MAX_NESTING + " deep");
            }
            items(lexer, Kind.CLOSE, item);
        } finally {
            nesting--;
        }
        lexer.expect(
                Kind.CLOSE,
                "\"}\" to close the block of line " + open.position().line());
    }

    static void items(Lexer lexer, Kind until, Consumer<Lexer> item) {
        while (lexer.peek().kind() != until && lexer.peek().kind() != Kind.END) {
            if (!lexer.skip(Kind.SEMICOLON)) {
                item.accept(lexer);
            }
        }
    }

    /** Reads the name after {@code include}, and the items of each file that it stands for. */
    void include(Lexer lexer, String block, BiConsumer<Lexer, Items> item, Items into) {
        Word name = Form.FILE.read(lexer.next());
        if (!sources.isPattern(name)) {
            sources.include(name, parser(item, into));
            return;
        }
        for (Path file : sources.matches(name)) {
            GlobMatch.Key key = new GlobMatch.Key(sources.nameOf(file), context, block);
            if (matches.setbackOf(key) == null) {
                attempt(key, parser -> sources.include(name, file, parser), item, into);
            }
            GlobMatches.Setback setback = matches.setbackOf(key);
            if (setback != null && !setback.leftOut()) {
                String text = matches.lastGoodText(key);
                attempt(key, parser -> sources.includeText(key.lastGoodName(), text, parser), item, into);
            }
        }
    }

    private void attempt(
            GlobMatch.Key key, Consumer<BiConsumer<String, Reader>> source, BiConsumer<Lexer, Items> item, Items into) {
        int mark = sources.mark();
        int contextsBefore = contexts.size();
        int matchesBefore = matches.count();
        int statementsBefore = statementCount;
        int entriesBefore = entryCount;
        Items own = newItems();
        try {
            source.accept(parser(item, own));
        } catch (UserException e) {
            matches.fail(key, versionSince(mark), String.valueOf(e.getMessage()));
            matches.keepFirst(matchesBefore);
            sources.rewind(mark);
            statementCount = statementsBefore;
            entryCount = entriesBefore;
            return;
        }
        Entries entries = own.entries().build();
        into.statements().addAll(own.statements());
        entries.forEach(into.entries()::add);
        Set<String> defined = Set.copyOf(contexts.subList(contextsBefore, contexts.size()));
        matches.add(new GlobMatch(key, own.statements(), entries, namesSince(mark), defined, versionSince(mark)));
    }

    private static BiConsumer<String, Reader> parser(BiConsumer<Lexer, Items> item, Items into) {
        return (file, reader) -> items(new Lexer(file, reader), Kind.END, in -> item.accept(in, into));
    }

    private Set<String> namesSince(int mark) {
        return sources.readSince(mark).stream().map(Sources.Read::name).collect(Collectors.toUnmodifiableSet());
    }

    private long versionSince(int mark) {
        long version = 0;
        for (Sources.Read file : sources.readSince(mark)) {
            version = 31 * version + file.checksum();
        }
        return version;
    }
}
