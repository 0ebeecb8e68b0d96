package org.jamesdnsbl.core.accounts;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.store.TestClock;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private final TestClock clock = new TestClock();
    private Duration lastPause;
    private final Throttle throttle = new Throttle(clock, pause -> task -> {
        lastPause = pause;
        task.run();
    });

    /** Returns the pause before the check, in milliseconds. */
    private long attempt(String client, String login, boolean right) {
        throttle.attempt(InetAddresses.forString(client), login, () -> completedFuture(right), yes -> yes)
                .join();
        return lastPause.toMillis();
    }

    @Test
    void pausesGrowWithAClientsFailuresAndPassInTime() {
        assertThat(IntStream.range(0, 8).mapToLong(i -> attempt("192.0.2.1", "user" + i, false)))
                .containsExactly(0L, 0L, 500L, 1000L, 2000L, 4000L, 5000L, 5000L);
        assertThat(attempt("192.0.2.2", "user0", true)).isZero();

        clock.advance(Throttle.MEMORY);
        assertThat(attempt("192.0.2.1", "fred", false)).isZero();
    }

    @Test
    void successForgivesTyposButNotGuessesAtOthers() {
        attempt("192.0.2.1", "fred", false);
        attempt("192.0.2.1", "fred", false);
        assertThat(attempt("192.0.2.1", "fred", true)).isEqualTo(500);
        assertThat(attempt("192.0.2.1", "joe", false)).isZero();

        attempt("192.0.2.1", "joe", false);
        attempt("192.0.2.1", "fred", true);
        assertThat(attempt("192.0.2.1", "joe", false)).isEqualTo(500);
    }

    @Test
    void changingAddressesGainsLittle() {
        attempt("2001:db8::1", "a", false);
        attempt("2001:db8::2", "b", false);
        assertThat(attempt("2001:db8::3", "c", false)).isEqualTo(500);

        IntStream.range(0, 10).forEach(i -> attempt("192.0.2." + i, "fred", false));
        assertThat(attempt("198.51.100.1", "fred", false)).isEqualTo(1000);
    }

    @Test
    void aClientsAttemptsWaitForEachOtherUpToALimit() {
        InetAddress client = InetAddresses.forString("192.0.2.1");
        throttle.attempt(client, "fred", CompletableFuture<Boolean>::new, yes -> yes);

        List<CompletableFuture<Boolean>> later = IntStream.range(0, Throttle.MAX_WAITING_PER_CLIENT)
                .mapToObj(i -> throttle.attempt(client, "fred", () -> completedFuture(true), yes -> yes))
                .toList();

        assertThat(later.subList(0, later.size() - 1)).noneMatch(CompletableFuture::isDone);
        assertThat(later.get(later.size() - 1)).isCompletedExceptionally();
        assertThat(attempt("192.0.2.2", "fred", true)).isZero();
    }
}
