package org.jamesdnsbl.core.content.mime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ContainerLimitsTest {
    private final AtomicLong nanos = new AtomicLong();
    private final ContainerLimits limits = new ContainerLimits(nanos::get);

    @Test
    void aSlowFileLeavesTimeForTheNextButTheMessageHasALimitToo() {
        assertThat(Stream.generate(() -> stepsTaken(Duration.ofSeconds(1), 0)).limit(3))
                .containsExactly(5, 4, 0);
    }

    @Test
    void soItIsWithUnpackedBytes() {
        assertThat(Stream.generate(() -> stepsTaken(Duration.ZERO, 1 << 20)).limit(3))
                .containsExactly(32, 31, 0);
    }

    /** Of a reader that would never end. */
    private int stepsTaken(Duration each, int bytes) {
        AtomicInteger steps = new AtomicInteger();
        limits.open(() -> {
            while (true) {
                nanos.addAndGet(each.toNanos());
                limits.spend(bytes);
                steps.incrementAndGet();
            }
        });
        return steps.get();
    }
}
