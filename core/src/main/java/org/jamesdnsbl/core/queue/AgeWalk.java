package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Merges piles into one sequence by age. Each is read a page at a time and no read stays open between two, so a
 * listing that nobody reads keeps no snapshot, which would make SQLite's log grow without end.
 */
final class AgeWalk {
    private static final int MAX_IN_MEMORY = 2048;
    private static final int MAX_PAGE = 256;
    private static final Comparator<Place> BY_AGE =
            Comparator.comparingLong(Place::arrived).thenComparing(Place::id);

    private static final int FIRST_WORD_PARAMETER = 8;

    /** Saves decoding what cannot match. SQLite folds the case of ASCII only, so any other envelope is let through. */
    private static final String MAY_HOLD_WORD = """
            AND (instr(lower(id || sender || recipients || note), WORD)
                OR coalesce((SELECT instr(folded, WORD) FROM heading WHERE heading.body = entry.body), 1)
                OR length(sender || recipients) != length(CAST(sender || recipients AS BLOB)))
            """;

    private final QueueDb db;
    private final String sql;
    private final long end;
    private final List<String> words;
    private final int maxPage;
    private final PriorityQueue<Run> runs;

    /** A place in the order of age. */
    record Place(long arrived, String id, long row) {}

    /**
     * @param start the walk begins just beyond this
     * @param end the last time of arrival that is wanted
     * @param words in lower case: entries that cannot hold them all may be left out
     */
    AgeWalk(QueueDb db, List<Pile> piles, boolean newestFirst, Place start, long end, List<String> words)
            throws SQLException {
        this.db = db;
        this.end = end;
        this.words = words;
        String mayHoldWords = IntStream.range(0, words.size())
                .mapToObj(i -> MAY_HOLD_WORD.replace("WORD", "?" + (FIRST_WORD_PARAMETER + i)))
                .collect(Collectors.joining());
        sql = "SELECT arrived, id, row FROM entry INDEXED BY entry_by_age WHERE lane = ?1 AND customer = ?2 "
                + mayHoldWords
                + (newestFirst
                        ? "AND (arrived, id, row) < (?3, ?4, ?5) AND arrived >= ?6 ORDER BY arrived DESC, id DESC, row DESC"
                        : "AND (arrived, id, row) > (?3, ?4, ?5) AND arrived <= ?6 ORDER BY arrived, id, row")
                + " LIMIT ?7";
        maxPage = Math.max(1, Math.min(MAX_PAGE, MAX_IN_MEMORY / Math.max(1, piles.size())));
        runs = new PriorityQueue<>(
                Comparator.comparing(run -> run.page.element(), newestFirst ? BY_AGE.reversed() : BY_AGE));
        for (Pile pile : piles) {
            new Run(pile).read(start);
        }
    }

    Optional<Place> next() throws SQLException {
        Run run = runs.poll();
        if (run == null) {
            return Optional.empty();
        }
        Place place = run.page.remove();
        if (!run.page.isEmpty()) {
            runs.add(run);
        } else if (!run.ended) {
            run.read(place);
        }
        return Optional.of(place);
    }

    private final class Run {
        private final Pile pile;
        private final Deque<Place> page = new ArrayDeque<>();
        private int size = 1;
        private boolean ended;

        Run(Pile pile) {
            this.pile = pile;
        }

        void read(Place after) throws SQLException {
            List<Object> values = new ArrayList<>(
                    List.of(pile.lane(), pile.customer().name(), after.arrived(), after.id(), after.row(), end, size));
            values.addAll(words);
            db.forEach(
                    sql,
                    row -> page.add(new Place(row.getLong(1), row.getString(2), row.getLong(3))),
                    values.toArray());
            ended = page.size() < size;
            size = Math.min(maxPage, 2 * size);
            if (!page.isEmpty()) {
                runs.add(this);
            }
        }
    }
}
