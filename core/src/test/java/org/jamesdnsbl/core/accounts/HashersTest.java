package org.jamesdnsbl.core.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HashersTest {
    @Test
    void guessersThatFillTheLineAreTurnedAwayAndOvertaken() {
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        CompletableFuture<Boolean> goOn = new CompletableFuture<>();
        AtomicInteger guessesHashed = new AtomicInteger();
        try (Hashers hashers = new Hashers(1)) {
            hashers.submit(true, () -> started.complete(true) && goOn.join());
            started.join();
            List<CompletableFuture<Boolean>> guesses = Stream.generate(
                            () -> hashers.submit(true, () -> guessesHashed.incrementAndGet() < 0))
                    .limit(200)
                    .toList();

            CompletableFuture<Boolean> hashedEarly = hashers.submit(false, () -> guessesHashed.get() <= 1);

            assertThat(guesses).filteredOn(guess -> !guess.isDone()).hasSize(Hashers.MAX_WAITING - 1);
            goOn.complete(true);
            assertThat(hashedEarly.join()).isTrue();
        }
    }
}
