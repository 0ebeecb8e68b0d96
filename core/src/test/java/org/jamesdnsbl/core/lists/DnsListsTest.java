package org.jamesdnsbl.core.lists;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.support.Position;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DnsListsTest {
    private static final Zone ZONE = new Zone("bl", "secretkey.bl.example", Zone.Kind.ADDRESSES);
    private static final String CLIENT = "9.2.0.192";
    private static final String NOBODY = "1.0.0.127";

    private final Map<String, CompletableFuture<DnsAnswer>> answers = new HashMap<>();
    private final DnsLists lists = new DnsLists(
            (name, type) -> answers.getOrDefault(name, completedFuture(new DnsAnswer.Absent(false, Duration.ZERO))),
            Clock.systemUTC());

    private void answer(String subject, String... values) {
        answers.put(subject + "." + ZONE.name(), completedFuture(new DnsAnswer.Found(List.of(values), Duration.ZERO)));
    }

    private static ListEntry entry(CodeFilter filter) {
        return new ListEntry(ZONE, filter, ListEntry.Action.REJECT, null, new Position("dnsbl.conf", 1, 1));
    }

    private CompletableFuture<Listing> ask() {
        return lists.ask(entry(CodeFilter.ANY), CLIENT);
    }

    private ListHealth.Status probe() {
        return lists.probe(Set.of(ZONE)).get(ZONE).join().status();
    }

    private boolean isInDoubt(ListEntry.Action action) {
        ListEntry entry = new ListEntry(ZONE, CodeFilter.ANY, action, null, new Position("dnsbl.conf", 1, 1));
        return lists.mightHaveAccepted(
                entry,
                lists.askAboutClient(entry, InetAddresses.forString("192.0.2.7"))
                        .join());
    }

    @Test
    void anAllowListIsInDoubtWhenItDoesNotAnswerButNotWhenItRefusesUsOrIsOff() {
        answer("7.2.0.192", "127.0.0.255");
        assertThat(isInDoubt(ListEntry.Action.ACCEPT)).isFalse();

        answers.put("7.2.0.192." + ZONE.name(), completedFuture(new DnsAnswer.CouldNotTell("no answer in time")));
        assertThat(isInDoubt(ListEntry.Action.ACCEPT)).isTrue();
        assertThat(isInDoubt(ListEntry.Action.REJECT)).isFalse();

        answer("1.0.0.127", "127.0.0.2");
        probe();
        assertThat(isInDoubt(ListEntry.Action.ACCEPT)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.2, , 0, LISTED",
        "127.0.0.1, , 0, COULD_NOT_TELL",
        "127.0.0.1, 127.0.0.1, 0, LISTED",
        "127.0.1.255, , 1, COULD_NOT_TELL",
        "127.255.255.254, 127.255.255.254, 0, COULD_NOT_TELL",
        "192.0.2.1, 192.0.2.1, 0, COULD_NOT_TELL",
        "127.0.0.12, , 8, LISTED",
        "127.0.0.4, , 8, NOT_LISTED",
        "127.0.0.2, 127.0.0.3, 0, NOT_LISTED"
    })
    void notEveryRecordIsAListing(String code, String named, int mask, Listing expected) {
        answer(CLIENT, code);
        assertThat(lists.ask(entry(new CodeFilter(named == null ? Set.of() : Set.of(named), mask, 0)), CLIENT))
                .isCompletedWithValue(expected);
        assertThat(lists.health().get(0).refused()).isEqualTo(expected == Listing.COULD_NOT_TELL ? 1 : 0);
    }

    @Test
    void aHitWaitsForTheFirstProbe() {
        CompletableFuture<DnsAnswer> probe = new CompletableFuture<>();
        answers.put(NOBODY + "." + ZONE.name(), probe);
        answer(CLIENT, "127.0.0.2");
        CompletableFuture<Listing> hit = ask();
        assertThat(hit).isNotDone();
        probe.complete(new DnsAnswer.CouldNotTell("no answer in time"));
        assertThat(hit).isCompletedWithValue(Listing.LISTED);
    }

    @Test
    void aZoneThatListsTheWorldIsOffUntilAProbeIsClean() {
        answer(CLIENT, "127.0.0.2");
        answer(NOBODY, "127.0.0.2");
        assertThat(probe()).isEqualTo(ListHealth.Status.LISTS_THE_WORLD);
        answers.put(NOBODY + "." + ZONE.name(), completedFuture(new DnsAnswer.CouldNotTell("no answer in time")));
        probe();
        assertThat(ask()).isCompletedWithValue(Listing.COULD_NOT_TELL);

        answers.remove(NOBODY + "." + ZONE.name());
        assertThat(probe()).isEqualTo(ListHealth.Status.NO_TEST_ENTRY);
        assertThat(ask()).isCompletedWithValue(Listing.LISTED);
    }

    @Test
    void aTxtRecordGivesAwayNeitherZoneNorKey() {
        answer(CLIENT, "in SecretKey.bl.example\r\nsee https://bl.example/?k=secretkey");
        assertThat(lists.message(entry(CodeFilter.ANY), InetAddresses.forString("192.0.2.9")))
                .isCompletedWithValue("in bl  see https://bl.example/?k=bl");
    }
}
