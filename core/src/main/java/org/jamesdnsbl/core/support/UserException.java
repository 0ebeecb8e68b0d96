package org.jamesdnsbl.core.support;

import java.io.IOException;
import java.nio.file.Path;

/** A mistake or fault that the operator can mend. Its message names the place and the cause; no stack trace is shown. */
public class UserException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UserException(String message) {
        super(message);
    }

    public UserException(String message, Throwable cause) {
        super(message, cause);
    }

    /** For example {@code /etc/dnsbl/dnsbl.conf: cannot read: no such file or folder}. */
    public static UserException cannot(String verb, Path file, IOException cause) {
        return new UserException(file + ": cannot " + verb + ": " + Failures.describe(cause), cause);
    }
}
