package org.jamesdnsbl.core.support;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Turns exceptions into words for the operator. */
public final class Failures {
    private Failures() {}

    /** The failure itself, without the wrappers that futures and streams put round it. */
    public static Throwable unwrap(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException
                || failure instanceof ExecutionException
                || failure instanceof UncheckedIOException;
        Throwable cause = failure.getCause();
        return wrapper && cause != null ? unwrap(cause) : failure;
    }

    /** One printable line. */
    public static String describe(Throwable failure) {
        Throwable cause = unwrap(failure);
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        String text = cause instanceof FileSystemException file ? file.getReason() : cause.getMessage();
        if (text == null) {
            return cause instanceof TimeoutException
                    ? "timed out"
                    : cause.getClass().getSimpleName();
        }
        return Printable.line(text);
    }
}
