package org.jamesdnsbl.core.greylist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.store.Backing;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

abstract class GreylistStoreContract {
    private static final int MAX = 30;
    private static final long NOW = 1_800_000_000_000L;

    @AutoClose
    private Backing backing;

    private GreylistStore store;

    abstract Backing backing(Path folder);

    abstract GreylistStore store(Backing backing, int maxOrigins);

    @BeforeEach
    void open(@TempDir Path folder) {
        backing = backing(folder);
        store = store(backing, MAX);
    }

    private static GreylistKey key(String customer, int number) {
        return new GreylistKey(customer, customer + number);
    }

    private static Standing waiting(long expires) {
        return new Standing(expires, Map.of("0badcafe", NOW));
    }

    private void add(String customer, int from, int to, boolean cleared) {
        for (int n = from; n < to; n++) {
            long expires = NOW + 1000 + n;
            assertThat(store.replace(
                            key(customer, n), "", cleared ? new Standing(expires, Map.of()) : waiting(expires), NOW))
                    .isTrue();
        }
    }

    private long kept(String customer, int from, int to) {
        return IntStream.range(from, to)
                .filter(n -> !store.get(key(customer, n)).isEmpty())
                .count();
    }

    @Test
    void replacesOnlyWhatTheCallerSaw() {
        GreylistKey key = key("one", 1);
        Standing first = waiting(NOW + 1);
        Standing second = new Standing(NOW + 2, Map.of());

        assertThat(store.get(key)).isEmpty();
        assertThat(store.replace(key, "", first, NOW)).isTrue();
        assertThat(store.replace(key, "", second, NOW)).isFalse();
        assertThat(Standing.parse(store.get(key))).isEqualTo(first);
        assertThat(store.replace(key, first.text(), second, NOW)).isTrue();
        assertThat(Standing.parse(store.get(key))).isEqualTo(second);
    }

    @Test
    void aFloodCostsOnlyItsOwnOldestEntries() {
        add("bystander", 0, 5, false);
        add("flooded", 0, 5, true);

        add("flooded", 5, 200, false);

        assertThat(kept("bystander", 0, 5)).isEqualTo(5);
        assertThat(kept("flooded", 0, 5)).isEqualTo(5);
        assertThat(kept("flooded", 5, 180)).isZero();
        assertThat(kept("flooded", 180, 200)).isEqualTo(20);
    }

    @Test
    void clearedOriginsLeaveRoomForNewOnes() {
        add("one", 0, MAX, true);

        add("one", 100, 110, false);

        assertThat(kept("one", 100, 110)).isEqualTo(10);
        assertThat(kept("one", 0, MAX)).isEqualTo(MAX - 10);
    }

    @Test
    void whatHasExpiredLeaves() {
        add("one", 0, 3, false);

        store.replace(key("one", 9), "", waiting(NOW + 9000), NOW + 5000);

        assertThat(kept("one", 0, 3)).isZero();
    }
}
