package org.jamesdnsbl.core.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers what many entries have in common, so that each stores only the number. One serves a whole load. */
final class Traits {
    record Trait(String file, List<String> values, boolean imported) {}

    private final List<Trait> byNumber = new ArrayList<>();
    private final Map<Trait, Integer> numbers = new HashMap<>();

    int numberOf(Entry entry) {
        return numbers.computeIfAbsent(new Trait(entry.position().file(), entry.values(), entry.imported()), trait -> {
            byNumber.add(trait);
            return byNumber.size() - 1;
        });
    }

    Trait get(int number) {
        return byNumber.get(number);
    }
}
