package org.jamesdnsbl.server.log;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.util.List;
import org.junit.jupiter.api.Test;

class WaitingLinesTest {
    private static final String LONG = " to=" + "x".repeat(900);

    private final WaitingLines waiting = new WaitingLines();

    private void log(String text) {
        LoggingEvent event = new LoggingEvent();
        event.setMessage(text);
        waiting.add(event);
    }

    @Test
    void aFloodThatNobodyReadsCostsOnlyItsOwnLines() {
        for (int i = 0; i < 20_000; i++) {
            log("decision client=192.0.2.1" + LONG);
        }
        List<String> others = List.of("decision client=192.0.2.2" + LONG, "delivery id=1" + LONG);
        others.forEach(this::log);

        WaitingLines.Batch batch = waiting.takeAll();

        assertThat(batch.events()).map(ILoggingEvent::getMessage).containsAll(others);
        assertThat(batch.dropped())
                .isPositive()
                .isEqualTo(20_002 - batch.events().size());
        log("decision client=192.0.2.1");
        assertThat(waiting.takeAll().events()).hasSize(1);
    }

    @Test
    void linesFromAnyNumberOfClientsAreBounded() {
        for (int i = 0; i < 20_000; i++) {
            log("decision client=" + i + LONG);
        }
        assertThat(waiting.takeAll().events()).hasSizeBetween(5000, WaitingLines.MAX_BYTES / LONG.length());
    }
}
