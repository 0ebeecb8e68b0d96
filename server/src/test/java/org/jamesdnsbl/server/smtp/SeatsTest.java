package org.jamesdnsbl.server.smtp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.server.smtp.Seats.Answer;
import org.junit.jupiter.api.Test;

class SeatsTest {
    private final List<String> displaced = new ArrayList<>();
    private final Seats<String> seats = new Seats<>(4, 3, displaced::add);

    /** The letter of a connection is its client, with an address of its own in that client's /64. */
    private static Network clientOf(String connection) {
        return Network.ofClient(
                InetAddresses.forString("2001:db8:0:" + connection.charAt(0) + "::" + connection.charAt(1)));
    }

    private List<Answer> take(String... connections) {
        return Stream.of(connections).map(one -> seats.take(clientOf(one), one)).toList();
    }

    @Test
    void theClientWithMostGivesUpItsOldestUntilAllAreEven() {
        assertThat(take("a1", "a2", "a3", "b1")).containsOnly(Answer.SEATED);
        assertThat(take("a4", "b2", "b3", "a5"))
                .containsExactly(Answer.CLIENT_HAS_ENOUGH, Answer.SEATED, Answer.ALL_TAKEN, Answer.ALL_TAKEN);
        assertThat(take("c1", "d1", "e1")).containsExactly(Answer.SEATED, Answer.SEATED, Answer.ALL_TAKEN);
        assertThat(displaced).containsExactlyInAnyOrder("a1", "a2", "b1");
    }

    @Test
    void aDisplacedConnectionFreesNoSecondSeatWhenItCloses() {
        take("a1", "a2", "b1", "c1", "d1");
        seats.leave(clientOf("a1"), "a1");
        assertThat(take("e1")).containsExactly(Answer.ALL_TAKEN);
        seats.leave(clientOf("a2"), "a2");
        assertThat(take("e1")).containsExactly(Answer.SEATED);
    }
}
