package org.jamesdnsbl.server.smtp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import org.jamesdnsbl.core.address.Network;
import org.junit.jupiter.api.Test;

class ClientBudgetTest {
    private static final int LIMIT = 64 << 20;

    private final ClientBudget budget = new ClientBudget(LIMIT);

    private ClientBudget.Holding holdingOf(int client) {
        return budget.holdingFor(Network.ofClient(InetAddresses.fromInteger(client)));
    }

    private static long takeAll(ClientBudget.Holding holding) {
        long taken = 0;
        while (holding.tryTake(1024)) {
            taken += 1024;
        }
        return taken;
    }

    @Test
    void whoeverHoldsMostIsRefusedFirstOnAllItsConnections() {
        ClientBudget.Holding hog = holdingOf(1);
        assertThat(takeAll(hog)).isEqualTo(LIMIT / 2);
        assertThat(holdingOf(1).tryTake(1)).isFalse();
        assertThat(takeAll(holdingOf(2))).isEqualTo(256 << 10);

        hog.giveBackAll();

        assertThat(holdingOf(1).tryTake(1 << 20)).isTrue();
    }

    @Test
    void aThousandGreedyClientsLeaveSomeAndNoNumberExceedsTheLimit() {
        long taken = 0;
        for (int client = 0; client < 1000; client++) {
            taken += takeAll(holdingOf(client));
        }
        long bystanders = takeAll(holdingOf(1000));
        assertThat(bystanders).isEqualTo(16 << 10);
        for (int client = 1001; client < 3000; client++) {
            taken += takeAll(holdingOf(client));
        }
        assertThat(taken + bystanders).isEqualTo(LIMIT);
    }
}
