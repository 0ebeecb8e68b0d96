package org.jamesdnsbl.core.syntax;

import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;

/** A word, a punctuation mark or the end of a file. */
record Token(Kind kind, Word word) {
    enum Kind {
        WORD,
        OPEN,
        CLOSE,
        SEMICOLON,
        END
    }

    String text() {
        return word.text();
    }

    Position position() {
        return word.position();
    }

    boolean isUnquoted(String keyword) {
        return kind == Kind.WORD && !word.quoted() && text().equalsIgnoreCase(keyword);
    }

    UserException unexpected(String expected) {
        String found = kind == Kind.END ? "the end of the file" : Mistakes.quoteHidingZones(text());
        return Mistakes.at(position(), found, expected + (word.quoted() ? "" : Habits.advice(text())));
    }
}
