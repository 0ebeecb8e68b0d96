package org.jamesdnsbl.core.tokens;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.files.FileStamp;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server's view of the {@link TokenFile}. While that cannot be read, no token opens anything. */
public final class Tokens {
    private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);

    private final TokenFile file;
    private final Map<String, String> contextByHash = new HashMap<>();
    private FileStamp read = FileStamp.MISSING;
    private boolean failing;

    public Tokens(Path dataFolder) {
        file = new TokenFile(dataFolder);
    }

    /** Looks at the disk. */
    public synchronized Optional<String> contextOf(String token) {
        try {
            FileStamp stamp = FileStamp.of(file.path());
            if (failing || !stamp.equals(read)) {
                contextByHash.clear();
                file.grants().forEach(grant -> contextByHash.put(grant.hash(), grant.context()));
                file.unreadable().forEach(LOG::warn);
                read = stamp;
                failing = false;
            }
            return Optional.ofNullable(contextByHash.get(TokenFile.hash(token)));
        } catch (IOException | UserException e) {
            if (!failing) {
                LOG.error("no customer's token works: {}", Failures.describe(e));
            }
            failing = true;
            return Optional.empty();
        }
    }
}
