package org.jamesdnsbl.core.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** Which rows are wanted. Every part that is given must match. Immutable. */
public final class HistoryQuery {
    private static final int MAX_WORDS = 32;
    private static final int MAX_LENGTH = 4000;
    private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}]+");

    private final List<SearchWord> words;
    private @Nullable MailState state;
    private @Nullable String context;
    long since = Long.MIN_VALUE;
    long until = Long.MAX_VALUE;
    long before = Long.MAX_VALUE;

    private HistoryQuery(List<SearchWord> words) {
        this.words = words;
    }

    /**
     * @param text words between blanks; with none, all rows match
     * @throws UserException if it is too long
     */
    public static HistoryQuery of(String text) {
        List<String> words = BLANKS.splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList();
        if (text.length() > MAX_LENGTH || words.size() > MAX_WORDS) {
            throw new UserException("a search may have " + MAX_WORDS + " words and " + MAX_LENGTH + " characters");
        }
        return new HistoryQuery(words.stream().map(SearchWord::of).toList());
    }

    private HistoryQuery copy() {
        HistoryQuery copy = new HistoryQuery(words);
        copy.state = state;
        copy.context = context;
        copy.since = since;
        copy.until = until;
        copy.before = before;
        return copy;
    }

    public HistoryQuery in(MailState wanted) {
        HistoryQuery copy = copy();
        copy.state = wanted;
        return copy;
    }

    /** Only the recipients of the customer with this dotted name in lower case, and of those below it. */
    public HistoryQuery within(String contextName) {
        HistoryQuery copy = copy();
        copy.context = contextName;
        return copy;
    }

    public HistoryQuery since(Instant time) {
        HistoryQuery copy = copy();
        copy.since = time.toEpochMilli();
        return copy;
    }

    public HistoryQuery before(Instant time) {
        HistoryQuery copy = copy();
        copy.until = time.toEpochMilli();
        return copy;
    }

    /** @param cursor the {@link HistoryRow#cursor} of the last row on the page before */
    public HistoryQuery before(long cursor) {
        HistoryQuery copy = copy();
        copy.before = cursor;
        return copy;
    }

    boolean canMatch() {
        return words.isEmpty() || !words.stream().allMatch(SearchWord::isPunctuation);
    }

    /** For FTS5; empty if the index cannot narrow the search. */
    Optional<String> expression() {
        List<String> all = new ArrayList<>();
        words.stream().filter(word -> !word.isPunctuation()).forEach(word -> all.add(word.expression()));
        if (state != null) {
            all.add(SearchWord.quoted(Terms.state(state)));
        }
        if (context != null) {
            all.add(SearchWord.quoted(Terms.within(new Customer(context))));
        }
        return all.isEmpty() ? Optional.empty() : Optional.of(String.join(" AND ", all));
    }

    boolean matches(HistoryRow row) {
        if (row.state == MailState.OPEN
                || (state != null && row.state != state)
                || row.time < since
                || row.time >= until
                || (context != null && !row.customer.isWithin(context))) {
            return false;
        }
        if (words.isEmpty()) {
            return true;
        }
        Set<String> terms = new HashSet<>(Terms.of(row));
        String prose = Terms.prose(row);
        return words.stream().allMatch(word -> word.matches(terms, prose));
    }
}
