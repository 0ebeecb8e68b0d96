package org.jamesdnsbl.core.content;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.lists.DnsLists;
import org.junit.jupiter.api.Test;

class LookupsTest {
    final List<CompletableFuture<DnsAnswer>> sent = new ArrayList<>();
    final Dns dns = (name, type) -> {
        sent.add(new CompletableFuture<>());
        return sent.get(sent.size() - 1);
    };
    final Verdict verdict = new Verdict();
    final LookupBudget budget = new LookupBudget(3 * Lookups.MAX_LOOKUPS);
    final Lookups lookups = new Lookups(dns, new DnsLists(dns, Clock.systemUTC()), verdict, budget, "one");

    @Test
    void aQuestionIsSentOnce() {
        lookups.lookup("a.com", RecordType.A);
        lookups.lookup("a.com", RecordType.A);
        assertThat(sent).hasSize(1);
    }

    @Test
    void oneCustomersSlowLinksLeaveRoomForAnothers() {
        LookupBudget small = new LookupBudget(100);
        Lookups noisy = new Lookups(dns, new DnsLists(dns, Clock.systemUTC()), verdict, small, "noisy");
        for (int i = 0; i < 200; i++) {
            noisy.lookup(i + ".com", RecordType.A);
        }
        assertThat(sent).hasSize(50);
        assertThat(small.admitsMessage("noisy")).isFalse();
        assertThat(small.admitsMessage("quiet")).isTrue();
        assertThat(small.take("quiet")).isTrue();

        sent.forEach(question -> question.complete(new DnsAnswer.CouldNotTell("no answer in time")));
        assertThat(small.admitsMessage("noisy")).isTrue();
    }

    @Test
    void aMessageCannotAskWithoutEnd() {
        for (int i = 0; i < Lookups.MAX_LOOKUPS; i++) {
            lookups.lookup(i + ".com", RecordType.A);
        }
        assertThat(lookups.lookup("a.com", RecordType.A))
                .isCompletedWithValueMatching(DnsAnswer.CouldNotTell.class::isInstance);
        assertThat(sent).hasSize(Lookups.MAX_LOOKUPS);
    }

    @Test
    void nothingIsAskedOnceTheVerdictIsGiven() {
        verdict.resultOf(completedFuture(null), Duration.ZERO).join();
        lookups.lookup("a.com", RecordType.A);
        assertThat(sent).isEmpty();
    }
}
