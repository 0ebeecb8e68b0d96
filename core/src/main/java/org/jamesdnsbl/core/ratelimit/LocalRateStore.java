package org.jamesdnsbl.core.ratelimit;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jamesdnsbl.core.store.Database;

/** Uses in {@code state.db}. */
final class LocalRateStore implements RateStore {
    private final Database database;
    private long nextSweep;

    LocalRateStore(Database database) {
        this.database = database;
    }

    @Override
    public boolean reserve(Use use, RateLimit limit) {
        return database.transaction(() -> {
            boolean fits = fits(use, Use.HOUR, limit.recipientsPerHour(), limit.addressesPerHour())
                    && fits(use, Use.DAY, limit.recipientsPerDay(), limit.addressesPerDay());
            if (fits) {
                put(use, false);
            }
            return fits;
        });
    }

    private boolean fits(Use use, long window, long recipients, long addresses) {
        long since = use.at() - window;
        if (recipients != RateLimit.NONE
                && database.number("SELECT count(*) FROM rate_use WHERE login = ? AND at > ?", use.login(), since)
                        >= recipients) {
            return false;
        }
        if (addresses == RateLimit.NONE || use.client().isEmpty()) {
            return addresses > 0;
        }
        List<String> clients = database.query(
                "SELECT DISTINCT client FROM rate_use WHERE login = ? AND at > ? AND client != ''",
                row -> row.getString(1),
                use.login(),
                since);
        return addresses > 0 && (clients.size() < addresses || clients.contains(use.client()));
    }

    @Override
    public void keep(Use use) {
        put(use, true);
    }

    /** Adds the use whatever the limit. */
    void put(Use use, boolean kept) {
        database.transaction(() -> {
            if (use.at() >= nextSweep) {
                database.update("DELETE FROM rate_use WHERE at <= ?", use.at() - Use.DAY);
                nextSweep = use.at() + Use.HOUR;
            }
            return database.update(
                    "REPLACE INTO rate_use (login, at, id, client, kept) VALUES (?, ?, ?, ?, ?)",
                    use.login(),
                    use.at(),
                    use.id(),
                    use.client(),
                    kept);
        });
    }

    @Override
    public void release(Use use) {
        database.update("DELETE FROM rate_use WHERE login = ? AND at = ? AND id = ?", use.login(), use.at(), use.id());
    }

    /** What is reserved and not kept: at start-up, the transactions that died with the last process. */
    List<Use> reserved() {
        return database.query("SELECT login, at, id, client FROM rate_use WHERE NOT kept", LocalRateStore::read);
    }

    void forEachKept(int batchSize, Consumer<List<Use>> batches) {
        List<Use> batch = keptAfter(new Use("", 0, "", ""), batchSize);
        while (!batch.isEmpty()) {
            batches.accept(batch);
            batch = keptAfter(batch.get(batch.size() - 1), batchSize);
        }
    }

    private List<Use> keptAfter(Use last, int count) {
        return database.query("""
                SELECT login, at, id, client FROM rate_use WHERE (login, at, id) > (?, ?, ?) AND kept
                ORDER BY login, at, id LIMIT ?""", LocalRateStore::read, last.login(), last.at(), last.id(), count);
    }

    private static Use read(ResultSet row) throws SQLException {
        return new Use(row.getString(1), row.getLong(2), row.getString(3), row.getString(4));
    }
}
