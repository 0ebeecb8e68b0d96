package org.jamesdnsbl.core.verify;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jamesdnsbl.core.store.Database;

/** Recollections in {@code state.db}. */
final class LocalRecipientStore implements RecipientStore {
    private final Database database;
    private final int maxEntries;

    /** Room is made for a hundredth of the entries at a time, since finding the largest share reads them all. */
    private int putsUntilTrim;

    LocalRecipientStore(Database database, int maxEntries) {
        this.database = database;
        this.maxEntries = maxEntries;
    }

    @Override
    public Optional<Recollection> get(String address, long now) {
        return database
                .query(
                        // Not the share, which a file of format 1 lacks when it is opened only to be read.
                        "SELECT address, status, at, sender, '' FROM recipient WHERE domain = ? AND address = ? AND expires > ?",
                        LocalRecipientStore::read,
                        Recollection.domainOf(address),
                        address,
                        now)
                .stream()
                .findFirst();
    }

    @Override
    public void put(Recollection entry) {
        database.transaction(() -> {
            if (--putsUntilTrim < 0) {
                makeRoom(entry.at());
            }
            return database.update(
                    """
                    REPLACE INTO recipient (domain, address, status, at, expires, sender, share)
                    SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7
                    WHERE NOT EXISTS (SELECT 1 FROM recipient WHERE domain = ?1 AND address = ?2 AND at > ?4)
                    AND NOT EXISTS (SELECT 1 FROM forgotten WHERE scope IN (?1, ?2) AND at >= ?4)""",
                    entry.domain(),
                    entry.address(),
                    entry.status().name(),
                    entry.at(),
                    entry.expires(),
                    entry.sender(),
                    entry.owner());
        });
    }

    private void makeRoom(long now) {
        int room = Math.max(1, maxEntries / 100);
        database.update("DELETE FROM recipient WHERE expires <= ?", now);
        long surplus = database.number("SELECT count(*) FROM recipient") + room - maxEntries;
        while (surplus > 0) {
            surplus -= database.update("""
                    DELETE FROM recipient WHERE (domain, address) IN (
                        SELECT domain, address FROM recipient
                        WHERE share = (SELECT share FROM recipient GROUP BY share ORDER BY count(*) DESC LIMIT 1)
                        ORDER BY expires LIMIT ?)""", surplus);
        }
        putsUntilTrim = room - 1;
    }

    @Override
    public int forget(String scope, long at) {
        return database.transaction(() -> {
            database.update("DELETE FROM forgotten WHERE at < ?", at - Recollection.Status.KNOWN.lifetimeMillis());
            database.update("""
                    INSERT INTO forgotten (scope, at) VALUES (?, ?)
                    ON CONFLICT (scope) DO UPDATE SET at = max(at, excluded.at)""", scope, at);
            return database.update(
                    "DELETE FROM recipient WHERE domain = ?1 AND ?2 IN (domain, address) AND at <= ?3",
                    Recollection.domainOf(scope),
                    scope,
                    at);
        });
    }

    @Override
    public long forgetMark() {
        return database.number("SELECT sum(at) FROM forgotten");
    }

    /** Each scope with the time at which it was forgotten. */
    List<Map.Entry<String, Long>> forgotten() {
        return database.query("SELECT scope, at FROM forgotten", row -> Map.entry(row.getString(1), row.getLong(2)));
    }

    void forEach(int batchSize, Consumer<List<Recollection>> batches) {
        List<Recollection> batch = after("", batchSize);
        while (!batch.isEmpty()) {
            batches.accept(batch);
            batch = after(batch.get(batch.size() - 1).address(), batchSize);
        }
    }

    private List<Recollection> after(String address, int count) {
        return database.query("""
                SELECT address, status, at, sender, share FROM recipient WHERE (domain, address) > (?, ?)
                ORDER BY domain, address LIMIT ?""", LocalRecipientStore::read, Recollection.domainOf(address), address, count);
    }

    private static Recollection read(ResultSet row) throws SQLException {
        return new Recollection(
                row.getString(1),
                Recollection.Status.valueOf(row.getString(2)),
                row.getLong(3),
                row.getString(4),
                row.getString(5));
    }
}
