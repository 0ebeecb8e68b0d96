package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Statement;
import org.jspecify.annotations.Nullable;

/** The statements of one block, to be asked by keyword, since their order in the block means nothing. */
record Body(List<Statement> statements) {
    /** For what adds up when repeated. */
    List<Statement> all(Keyword... keywords) {
        List<Keyword> wanted = Arrays.asList(keywords);
        List<Statement> found = new ArrayList<>();
        for (Statement statement : statements) {
            if (wanted.contains(statement.keyword())) {
                found.add(statement);
            }
        }
        return found;
    }

    /** For a single value, of which the last wins. */
    Optional<Statement> last(Keyword keyword) {
        List<Statement> all = all(keyword);
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(all.size() - 1));
    }

    /** The last block that gives a default, as {@code env_from black {}} does and {@code env_from {}} does not. */
    Optional<Statement> lastWithArguments(Keyword keyword) {
        return all(keyword).stream()
                .filter(block -> !block.arguments().isEmpty())
                .reduce((earlier, later) -> later);
    }

    /** What the last such statement gives, or null if it says that word; the inherited value if there is none. */
    <T> @Nullable T unless(String off, Keyword keyword, Function<Statement, T> value, @Nullable T inherited) {
        Optional<Statement> stated = last(keyword);
        if (stated.isEmpty()) {
            return inherited;
        }
        return stated.get().says(off) ? null : value.apply(stated.get());
    }

    /** Whether the last such statement says this word, or the inherited answer if there is none. */
    boolean says(Keyword keyword, String word, boolean inherited) {
        return last(keyword).map(statement -> statement.says(word)).orElse(inherited);
    }
}
