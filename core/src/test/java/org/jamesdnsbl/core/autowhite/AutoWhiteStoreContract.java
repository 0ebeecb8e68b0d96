package org.jamesdnsbl.core.autowhite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.TestClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link AutoWhiteStore} does. */
abstract class AutoWhiteStoreContract {
    private static final long NOW = TestClock.START.getEpochSecond();
    private static final String ANN = "ann@example.org";

    private Backing backing;
    private AutoWhiteStore store;

    abstract Backing backing(Path folder);

    abstract AutoWhiteStore store(Backing backing, Path folder);

    @BeforeEach
    void open(@TempDir Path folder) {
        backing = backing(folder);
        store = store(backing, folder);
    }

    @AfterEach
    void close() {
        backing.close();
    }

    @Test
    void theLaterTimeWins() {
        store.put(new Correspondent(ANN, NOW));
        store.put(new Correspondent(ANN, NOW + 2));
        store.put(new Correspondent(ANN, NOW + 1));

        assertThat(store.lastMessage(ANN)).hasValue(NOW + 2);
        assertThat(store.lastMessage("other@example.org")).isEmpty();
    }

    @Test
    void aRemovedAddressCanBeLearnedAgainInTheSameSecond() {
        store.put(new Correspondent(ANN, NOW));

        assertThat(store.remove(ANN, NOW)).isTrue();
        assertThat(store.lastMessage(ANN)).isEmpty();
        assertThat(store.remove(ANN, NOW)).isFalse();

        store.put(new Correspondent(ANN, NOW));
        assertThat(store.lastMessage(ANN)).hasValue(NOW);
    }

    @Test
    void expiryKeepsExactlyTheLaterEntries() {
        List<Correspondent> all = IntStream.range(0, 700)
                .mapToObj(i -> new Correspondent("jörg " + i + "@example.org", NOW + i))
                .toList();
        all.forEach(store::put);

        store.expire(NOW + 99);

        Set<Correspondent> left = new HashSet<>();
        store.forEach(left::add);
        assertThat(left).isEqualTo(Set.copyOf(all.subList(100, 700)));
    }
}
