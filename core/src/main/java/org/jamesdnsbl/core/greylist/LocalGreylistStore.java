package org.jamesdnsbl.core.greylist;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jamesdnsbl.core.sqlite.Schema;
import org.jamesdnsbl.core.store.Database;

/** Standings in {@code greylist.db}: a file of its own, so that strangers cannot keep logins waiting for a lock. */
final class LocalGreylistStore implements GreylistStore {
    static final String FILE_NAME = "greylist.db";
    static final Schema SCHEMA = Schema.of("""
            CREATE TABLE origin (
                origin TEXT PRIMARY KEY, customer TEXT NOT NULL, cleared INTEGER NOT NULL,
                expires INTEGER NOT NULL, standing TEXT NOT NULL) WITHOUT ROWID;
            CREATE INDEX share ON origin (customer, cleared, expires)
            """);

    private record Share(String customer, boolean cleared, long size) {}

    private final Database database;
    private final int maxOrigins;

    /** Room is made for a hundredth of the entries at a time, since sizing the shares reads them all. */
    private int additionsUntilTrim;

    LocalGreylistStore(Database database, int maxOrigins) {
        this.database = database;
        this.maxOrigins = maxOrigins;
    }

    @Override
    public String get(GreylistKey key) {
        List<String> found =
                database.query("SELECT standing FROM origin WHERE origin = ?", row -> row.getString(1), key.origin());
        return found.isEmpty() ? "" : found.get(0);
    }

    @Override
    public boolean replace(GreylistKey key, String expected, Standing next, long now) {
        return database.transaction(() -> {
            if (!get(key).equals(expected)) {
                return false;
            } else if (expected.isEmpty() && --additionsUntilTrim < 0) {
                makeRoom(now);
            }
            database.update(
                    "REPLACE INTO origin (origin, customer, cleared, expires, standing) VALUES (?, ?, ?, ?, ?)",
                    key.origin(),
                    key.customer(),
                    next.isCleared(),
                    next.expires(),
                    next.text());
            return true;
        });
    }

    private void makeRoom(long now) {
        int room = Math.max(1, maxOrigins / 100);
        database.update("DELETE FROM origin WHERE expires <= ?", now);
        List<Share> shares = database.query(
                "SELECT customer, cleared, count(*) FROM origin GROUP BY 1, 2",
                row -> new Share(row.getString(1), row.getBoolean(2), row.getLong(3)));
        long level = level(shares, maxOrigins - room);
        for (Share share : shares) {
            if (share.size() > level) {
                database.update("""
                        DELETE FROM origin WHERE origin IN (
                            SELECT origin FROM origin WHERE customer = ? AND cleared = ? ORDER BY expires LIMIT ?)""", share.customer(), share.cleared(), share.size() - level);
            }
        }
        additionsUntilTrim = room - 1;
    }

    /** The size to which the largest shares must be cut, for all to fit. */
    private static long level(List<Share> shares, long capacity) {
        long[] sizes = shares.stream().mapToLong(Share::size).sorted().toArray();
        long left = capacity;
        for (int i = 0; i < sizes.length; i++) {
            long even = left / (sizes.length - i);
            if (sizes[i] > even) {
                return even;
            }
            left -= sizes[i];
        }
        return capacity;
    }

    void forEach(long now, int batchSize, Consumer<List<Map.Entry<GreylistKey, Standing>>> batches) {
        List<Map.Entry<GreylistKey, Standing>> batch = database.exists() ? after("", now, batchSize) : List.of();
        while (!batch.isEmpty()) {
            batches.accept(batch);
            batch = after(batch.get(batch.size() - 1).getKey().origin(), now, batchSize);
        }
    }

    private List<Map.Entry<GreylistKey, Standing>> after(String origin, long now, int count) {
        return database.query(
                "SELECT customer, origin, standing FROM origin WHERE origin > ? AND expires > ? ORDER BY origin LIMIT ?",
                row -> Map.entry(new GreylistKey(row.getString(1), row.getString(2)), Standing.parse(row.getString(3))),
                origin,
                now,
                count);
    }
}
