package org.jamesdnsbl.core.syntax;

import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** Writes a tree as text that is read back as the same tree: one statement or entry a line, in the order written. */
public final class Printer {
    private static final String INDENT = "    ";
    private static final Set<String> SPECIAL_IN_LISTS = Set.of("include", "include_list", "dcc_to", "dcc_from", "<>");

    private final BiPredicate<Statement, Entry> omitted;
    private final Consumer<String> lines;

    /** @param omitted the imported entries of a block that were skipped, and would be errors if written out */
    public Printer(BiPredicate<Statement, Entry> omitted, Consumer<String> lines) {
        this.omitted = omitted;
        this.lines = lines;
    }

    public void print(List<Statement> statements) {
        statements.forEach(statement -> print(statement, ""));
    }

    /** One entry, outside any block. */
    public void print(Entry entry) {
        print(entry, "");
    }

    private void print(Statement statement, String indent) {
        StringBuilder head =
                new StringBuilder(indent).append(statement.keyword().text());
        statement.arguments().forEach(word -> head.append(' ').append(spell(word.text(), word.quoted())));
        if (statement.keyword().block() == Keyword.Block.NONE) {
            lines.accept(head + ";");
        } else if (isEmpty(statement)) {
            lines.accept(head + " {};");
        } else {
            lines.accept(head + " {");
            statement.statements().forEach(inner -> print(inner, indent + INDENT));
            for (Entry entry : statement.entries()) {
                if (!omitted.test(statement, entry)) {
                    print(entry, indent + INDENT);
                }
            }
            lines.accept(indent + "};");
        }
    }

    private void print(Entry entry, String indent) {
        StringBuilder line =
                new StringBuilder(indent).append(spell(entry.key(), SPECIAL_IN_LISTS.contains(entry.key())));
        entry.values().forEach(value -> line.append(' ').append(spell(value, false)));
        lines.accept(line + ";");
    }

    private boolean isEmpty(Statement block) {
        for (Entry entry : block.entries()) {
            if (!omitted.test(block, entry)) {
                return false;
            }
        }
        return block.statements().isEmpty();
    }

    private static String spell(String text, boolean quoted) {
        return quoted || !Lexer.isPlainWord(text) ? '"' + text + '"' : text;
    }
}
