package org.jamesdnsbl.core.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LogLineTest {
    @Test
    void plainValuesStandAsTheyAre() {
        assertThat(new LogLine("x").field("from", "<prvs=1=a@b>").field("login", ""))
                .hasToString("x from=<prvs=1=a@b>");
    }

    @Test
    void noValuePosesAsAField() {
        assertThat(new LogLine("x").field("from", "<\"a outcome=delivered\r\nb\\\"@c>"))
                .hasToString("x from=\"<\\\"a outcome\\x3ddelivered  b\\\\\\\"@c>\"");
    }
}
