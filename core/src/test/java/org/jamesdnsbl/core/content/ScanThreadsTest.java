package org.jamesdnsbl.core.content;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScanThreadsTest {
    @Test
    void aCustomerThatFillsTheQueueGivesWayAndWaitsItsTurn() {
        try (ScanThreads threads = new ScanThreads("test", 1, 10)) {
            CompletableFuture<Void> begun = new CompletableFuture<>();
            CompletableFuture<Void> gate = new CompletableFuture<>();
            threads.submit("noisy", () -> begun.complete(null) && gate.join() == null);
            begun.join();
            AtomicInteger turn = new AtomicInteger();
            List<CompletableFuture<Integer>> flood = IntStream.range(0, 12)
                    .mapToObj(i -> threads.submit("noisy", turn::incrementAndGet))
                    .toList();

            CompletableFuture<Integer> bystander = threads.submit("quiet", turn::incrementAndGet);
            gate.complete(null);

            assertThat(bystander.join()).isEqualTo(2);
            assertThat(flood.subList(0, 9))
                    .extracting(CompletableFuture::join)
                    .containsExactly(1, 3, 4, 5, 6, 7, 8, 9, 10);
            assertThat(flood.subList(9, 12)).allMatch(CompletableFuture::isCompletedExceptionally);
        }
    }
}
