package org.jamesdnsbl.core.autowhite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.jamesdnsbl.core.address.Address;
import org.junit.jupiter.api.Test;

class CorrespondentTest {
    @Property(seed = "1", tries = 2000)
    void whateverIsLearnedIsOneLineThatReadsBackTheSame(
            @ForAll
                    @StringLength(max = 6)
                    @Chars({'a', 'É', ' ', '"', '\\', '#', '<', '>', '@', '\n', '\t', '\u00A0', '\u2003', '1'})
                    String local) {
        Correspondent.keyOf(Address.of(local + "@example.org")).ifPresent(key -> {
            Correspondent entry = new Correspondent(key, 1_800_000_000);

            assertThat(entry.format().lines()).hasSize(1);
            assertThat(Correspondent.parse(entry.format())).contains(entry);
        });
    }

    @Property(seed = "1", tries = 2000)
    void aLineHasTheKeyOfItsAddress(
            @ForAll @StringLength(max = 5) @Chars({'a', 'A', '.', '@', '+', 'ā'}) String address) {
        assertThat(Correspondent.parse(address + " 5").map(Correspondent::address))
                .isEqualTo(Correspondent.keyOf(Address.of(address)));
    }

    @Test
    void onlyAFullAddressOfLegalLengthHasAKey() {
        assertThat(Correspondent.keyOf(Address.of("prvs=0123abcd=Ann@Example.ORG")))
                .contains("ann@example.org");
        assertThat(List.of("<>", "example.org", "ann@", "@example.org", "a".repeat(250) + "@example.org"))
                .allSatisfy(text ->
                        assertThat(Correspondent.keyOf(Address.of(text))).isEmpty());
    }
}
