package org.jamesdnsbl.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.admin.Viewer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RequestTurnsTest {
    private static final Viewer GREEDY = new Viewer("greedy");
    private static final Viewer BYSTANDER = new Viewer("bystander");

    private final RequestTurns turns = new RequestTurns();

    @AfterEach
    void close() {
        turns.close();
    }

    @Test
    void oneCustomersStuckRequestsHoldUpNobodyElseAndHangingUpMakesNoRoom() throws Exception {
        CompletableFuture<Void> stuck = new CompletableFuture<>();
        for (int i = 0; i < RequestTurns.MAX_REQUESTS_PER_VIEWER; i++) {
            RequestTurns.Turn turn = turns.open(GREEDY).orElseThrow();
            turn.run(stuck::join);
            turn.end();
        }
        assertThat(turns.open(GREEDY)).isEmpty();
        for (Viewer other : List.of(BYSTANDER, Viewer.OPERATOR)) {
            CompletableFuture<Viewer> served = new CompletableFuture<>();
            turns.open(other).orElseThrow().run(() -> served.complete(other));
            assertThat(served.get(30, TimeUnit.SECONDS)).isEqualTo(other);
        }
        stuck.complete(null);
        await().until(() -> turns.open(GREEDY).isPresent());
    }

    @Test
    void manyCustomersCannotTakeTheLastRequestOfAnother() {
        List<RequestTurns.Turn> open = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            turns.open(new Viewer("c" + i % 20)).ifPresent(open::add);
        }
        assertThat(open).hasSize(RequestTurns.MAX_REQUESTS_OF_CUSTOMERS);
        assertThat(turns.open(BYSTANDER)).isPresent();
        assertThat(turns.open(Viewer.OPERATOR)).isPresent();
    }

    @Test
    void unreadAnswersHaveABudgetThatComesBack() {
        RequestTurns.Turn first = turns.open(GREEDY).orElseThrow();
        RequestTurns.Turn second = turns.open(GREEDY).orElseThrow();
        assertThat(first.keep(RequestTurns.MAX_BYTES_PER_VIEWER)).isTrue();
        assertThat(second.keep(1)).isFalse();
        assertThat(turns.open(BYSTANDER).orElseThrow().keep(1 << 20)).isTrue();
        first.end();
        assertThat(second.keep(1)).isTrue();
    }
}
