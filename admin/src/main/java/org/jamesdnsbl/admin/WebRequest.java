package org.jamesdnsbl.admin;

import java.util.Map;
import java.util.Optional;

/**
 * An HTTP request, whichever server took it.
 *
 * @param parameters the first value of each, from the query or a form
 */
public record WebRequest(String method, String path, Map<String, String> parameters) {
    private static final int DEFAULT_ROWS = 100;
    private static final int MAX_ROWS = 5000;
    private static final int MAX_ROWS_FOR_CUSTOMERS = 1000;

    Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    String required(String name) {
        return parameter(name).orElseThrow(() -> new Refusal(400, "the parameter " + name + " is missing"));
    }

    String words() {
        return parameter("q").orElse("");
    }

    int number(String name, int otherwise) {
        String number = parameter(name).orElse(Integer.toString(otherwise));
        if (!number.matches("\\d{1,9}")) {
            throw new Refusal(400, name + " must be a whole number");
        }
        return Integer.parseInt(number);
    }

    int limit(Viewer viewer) {
        return Math.min(number("limit", DEFAULT_ROWS), viewer.isOperator() ? MAX_ROWS : MAX_ROWS_FOR_CUSTOMERS);
    }
}
