package org.jamesdnsbl.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.model.snapshots.Labels;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MetricsTest {
    @Test
    void aLabelsValuesAreBoundedAndNothingGoesUncounted() {
        Map<Labels, List<Integer>> groups =
                Metrics.group("customer", IntStream.range(0, 2000).boxed(), number -> "c" + number % 1000);
        assertThat(groups).hasSize(Metrics.MAX_LABEL_VALUES + 1);
        assertThat(groups.get(Labels.of("customer", "c0"))).containsExactly(0, 1000);
        assertThat(groups.get(Labels.of("customer", Metrics.OTHER))).hasSize(1000);
    }
}
