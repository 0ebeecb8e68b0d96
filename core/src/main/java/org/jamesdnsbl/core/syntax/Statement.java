package org.jamesdnsbl.core.syntax;

import java.util.List;
import org.jamesdnsbl.core.support.Position;

/** A node of the syntax tree: {@code keyword arguments;} or with a block of either statements or entries. */
public record Statement(
        Keyword keyword, List<Word> arguments, List<Statement> statements, Entries entries, Position position) {
    public String text(int argument) {
        return arguments.get(argument).text();
    }

    public int number(int argument) {
        return Integer.parseInt(text(argument));
    }

    /** Whether the first argument is this word, as in {@code mode observe}. */
    public boolean says(String word) {
        return text(0).equals(word);
    }
}
