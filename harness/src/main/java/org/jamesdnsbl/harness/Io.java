package org.jamesdnsbl.harness;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Turns {@link IOException} into its unchecked form, so that tests and their lambdas need no {@code throws}. */
final class Io {
    interface Call<T> {
        T call() throws IOException;
    }

    interface Action {
        void run() throws IOException;
    }

    private Io() {}

    static <T> T get(Call<T> call) {
        try {
            return call.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void run(Action action) {
        try {
            action.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
