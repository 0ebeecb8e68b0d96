package org.jamesdnsbl.core.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.verify.Recollection.Status;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link RecipientStore} does. */
abstract class RecipientStoreContract {
    static final int MAX_ENTRIES = 10;

    private static final long NOW = TestClock.START.toEpochMilli();
    private static final long DAY = Duration.ofDays(1).toMillis();

    private Backing backing;
    private RecipientStore store;

    abstract Backing backing(Path folder);

    abstract RecipientStore store(Backing backing);

    @BeforeEach
    void open(@TempDir Path folder) {
        backing = backing(folder);
        store = store(backing);
    }

    @AfterEach
    void close() {
        backing.close();
    }

    private void put(String address, Status status, long later) {
        store.put(new Recollection(address, status, NOW + later, ""));
    }

    private boolean has(String address) {
        return store.get(address, NOW).isPresent();
    }

    @Test
    void givesBackWhatItWasGiven() {
        Recollection odd = new Recollection("o'neil é;--@a.example", Status.DOUBTED, NOW, "two words@x.example");

        store.put(odd);

        assertThat(store.get(odd.address(), NOW)).contains(odd);
        assertThat(has("other@a.example")).isFalse();
    }

    @Test
    void knownLasts31DaysAndUnknown3() {
        put("here@a.example", Status.KNOWN, 0);
        put("gone@a.example", Status.UNKNOWN, 0);

        assertThat(store.get("gone@a.example", NOW + 3 * DAY - 1)).isPresent();
        assertThat(store.get("gone@a.example", NOW + 3 * DAY)).isEmpty();
        assertThat(store.get("here@a.example", NOW + 31 * DAY - 1)).isPresent();
        assertThat(store.get("here@a.example", NOW + 31 * DAY)).isEmpty();
    }

    @Test
    void theLaterWordWinsInWhateverOrderTheyArrive() {
        put("bob@a.example", Status.KNOWN, 0);
        put("bob@a.example", Status.UNKNOWN, 2);
        put("bob@a.example", Status.KNOWN, 1);

        assertThat(store.get("bob@a.example", NOW).orElseThrow().status()).isEqualTo(Status.UNKNOWN);
    }

    @Test
    void forgetsAnAddressOrADomainAndNothingElse() {
        List<String> all = List.of("a@a.example", "b@a.example", "c@a.example", "a@sub.a.example");
        all.forEach(address -> put(address, Status.KNOWN, 0));
        long mark = store.forgetMark();

        assertThat(store.forget("a@a.example", NOW + 1)).isEqualTo(1);
        assertThat(all).filteredOn(this::has).hasSize(3);
        assertThat(store.forget("a.example", NOW + 1)).isEqualTo(2);
        assertThat(all).filteredOn(this::has).containsExactly("a@sub.a.example");
        assertThat(store.forgetMark()).isNotEqualTo(mark);
    }

    @Test
    void whatWasForgottenComesBackOnlyByBeingLearnedAgain() {
        store.forget("a.example", NOW + 1);

        put("old@a.example", Status.UNKNOWN, 0);
        put("new@a.example", Status.UNKNOWN, 2);
        store.forget("a.example", NOW + 1);

        assertThat(has("old@a.example")).isFalse();
        assertThat(has("new@a.example")).isTrue();
    }

    @Test
    void guessesAtManySubdomainsDisplaceOnlyThatCustomersEntries() {
        List<String> quiet = List.of("a@quiet.example", "b@quiet.example", "c@quiet.example");
        quiet.forEach(address -> store.put(new Recollection(address, Status.UNKNOWN, NOW, "", "quiet")));
        List<String> guesses = IntStream.range(0, 40)
                .mapToObj(i -> "x@" + i + ".attacked.example")
                .toList();

        guesses.forEach(guess -> store.put(new Recollection(guess, Status.KNOWN, NOW + 1, "", "attacked")));

        assertThat(quiet).allMatch(this::has);
        assertThat(guesses).filteredOn(this::has).hasSize(MAX_ENTRIES - quiet.size());
    }

    @Test
    void aDictionaryAttackDisplacesOnlyItsOwnGuesses() {
        put("gone@quiet.example", Status.UNKNOWN, 0);
        put("boss@attacked.example", Status.KNOWN, 0);
        List<String> guesses =
                IntStream.range(0, 40).mapToObj(i -> i + "@attacked.example").toList();

        guesses.forEach(guess -> put(guess, Status.UNKNOWN, 1 + guesses.indexOf(guess)));

        assertThat(has("gone@quiet.example")).isTrue();
        assertThat(has("boss@attacked.example")).isTrue();
        assertThat(guesses).filteredOn(this::has).isEqualTo(guesses.subList(40 - (MAX_ENTRIES - 2), 40));
    }
}
