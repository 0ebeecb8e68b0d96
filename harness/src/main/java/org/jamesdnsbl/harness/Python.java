package org.jamesdnsbl.harness;

import java.util.List;

/** Debian's own Python, which alone sees the libraries that Debian packages: pyspf, dkimpy and authres. */
public final class Python {
    static final String PROGRAM = "/usr/bin/python3";

    private Python() {}

    /** The lines that the script prints for this input. Fails the test if the script fails. */
    public static List<String> run(String script, String input) {
        return Run.of(List.of(PROGRAM, "-X", "utf8", "-c", script), input)
                .orFail()
                .lines();
    }
}
