package org.jamesdnsbl.core.ratelimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.ratelimit.RateLimit.NONE;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.support.Position;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link RateStore} does. */
abstract class RateStoreContract {
    private static final long NOW = TestClock.START.toEpochMilli();

    private final AtomicInteger ids = new AtomicInteger();
    private Backing backing;
    private RateStore store;

    abstract Backing backing(Path folder);

    abstract RateStore store(Backing backing);

    @BeforeEach
    void open(@TempDir Path folder) {
        backing = backing(folder);
        store = store(backing);
    }

    @AfterEach
    void close() {
        backing.close();
    }

    private Use use(long later, String client) {
        return new Use("fred", NOW + later, "id" + ids.incrementAndGet(), client);
    }

    private static RateLimit limit(long perHour, long perDay, long addressesPerHour, long addressesPerDay) {
        return new RateLimit(perHour, perDay, addressesPerHour, addressesPerDay, new Position("dnsbl.conf", 1, 1));
    }

    @Test
    void theHourSlidesAndRefusalsDoNotCount() {
        RateLimit two = limit(2, NONE, NONE, NONE);

        assertThat(store.reserve(use(0, ""), two)).isTrue();
        assertThat(store.reserve(use(1000, ""), two)).isTrue();
        assertThat(store.reserve(use(Use.HOUR - 1, ""), two)).isFalse();
        assertThat(store.reserve(use(Use.HOUR, ""), two)).isTrue();
        assertThat(store.reserve(use(Use.HOUR, ""), two)).isFalse();
        assertThat(store.reserve(new Use("joe", NOW, "other", ""), two)).isTrue();
    }

    @Test
    void theDayHasALimitOfItsOwn() {
        RateLimit limit = limit(1, 2, NONE, NONE);

        assertThat(store.reserve(use(0, ""), limit)).isTrue();
        assertThat(store.reserve(use(2 * Use.HOUR, ""), limit)).isTrue();
        assertThat(store.reserve(use(Use.DAY - 1, ""), limit)).isFalse();
        assertThat(store.reserve(use(Use.DAY, ""), limit)).isTrue();
    }

    @Test
    void distinctAddressesAreLimitedByHourAndByDay() {
        RateLimit limit = limit(NONE, NONE, 2, 3);

        assertThat(store.reserve(use(0, ""), limit)).isTrue();
        assertThat(store.reserve(use(0, "192.0.2.1"), limit)).isTrue();
        assertThat(store.reserve(use(0, "2001:db8::2"), limit)).isTrue();
        assertThat(store.reserve(use(0, "192.0.2.3"), limit)).isFalse();
        assertThat(store.reserve(use(0, "192.0.2.1"), limit)).isTrue();
        assertThat(store.reserve(use(Use.HOUR, "192.0.2.3"), limit)).isTrue();
        assertThat(store.reserve(use(Use.HOUR, "192.0.2.4"), limit)).isFalse();
        assertThat(store.reserve(use(Use.HOUR, "192.0.2.1"), limit)).isTrue();
    }

    @Test
    void zeroAllowsNothing() {
        store.keep(use(0, "192.0.2.1"));

        assertThat(store.reserve(use(0, "192.0.2.1"), limit(0, NONE, NONE, NONE)))
                .isFalse();
        assertThat(store.reserve(use(0, "192.0.2.1"), limit(NONE, NONE, 0, NONE)))
                .isFalse();
    }

    @Test
    void aReleaseGivesBackTheRecipientAndTheAddress() {
        RateLimit one = limit(1, NONE, 1, NONE);
        Use first = use(0, "192.0.2.1");
        store.reserve(first, one);

        store.release(first);

        assertThat(store.reserve(use(0, "192.0.2.2"), one)).isTrue();
    }

    @Test
    void keepingCountsOnce() {
        RateLimit two = limit(2, NONE, NONE, NONE);
        Use first = use(0, "");
        store.reserve(first, two);

        store.keep(first);
        store.keep(first);

        assertThat(store.reserve(use(0, ""), two)).isTrue();
        assertThat(store.reserve(use(0, ""), two)).isFalse();
    }

    @Test
    void isExactUnderParallelUse() throws Exception {
        Callable<Boolean> attempt = () -> store.reserve(use(0, ""), limit(50, NONE, NONE, NONE));
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            List<Future<Boolean>> results = threads.invokeAll(Collections.nCopies(200, attempt));

            assertThat(results)
                    .extracting(Future::get)
                    .filteredOn(Boolean::booleanValue)
                    .hasSize(50);
        } finally {
            threads.shutdown();
        }
    }
}
