package org.jamesdnsbl.core.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FieldsTest {
    @Property(seed = "7", tries = 200)
    void anyStringsComeBack(@ForAll List<String> fields) {
        assertThat(Fields.split(Fields.join(fields))).isEqualTo(fields);
    }

    @ParameterizedTest
    @ValueSource(strings = {"abc", "9:abc", "-1:", ":", "2147483647:a"})
    void damageIsNoticed(String text) {
        assertThatThrownBy(() -> Fields.split(text)).isInstanceOf(IllegalArgumentException.class);
    }
}
