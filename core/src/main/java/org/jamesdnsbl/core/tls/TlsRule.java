package org.jamesdnsbl.core.tls;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What a connection to another server must have.
 *
 * @param caFile an absolute path: the authorities that {@link Level#VERIFY} trusts in place of the system's
 */
public record TlsRule(Level level, Optional<Path> caFile) {
    public static final TlsRule MAY = new TlsRule(Level.MAY, Optional.empty());

    public enum Level {
        /** TLS where it works, else clear text. */
        MAY,
        /** TLS with any certificate. */
        ENCRYPT,
        /** TLS with a trusted chain and the host's name. */
        VERIFY
    }

    /** Whether mail must wait rather than go in clear. */
    public boolean isMandatory() {
        return level != Level.MAY;
    }
}
