package org.jamesdnsbl.core.content;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jamesdnsbl.core.content.mime.MimeReader;
import org.jamesdnsbl.core.content.mime.ScanLimitException;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/**
 * What a message holds, for showing to a person. Nothing is asked of DNS or spamd.
 *
 * @param hosts link targets, then bare names; ignored hosts are left out
 * @param scanLimit says which limit cut the reading short, if one did
 */
public record ContentReport(
        List<String> hosts, int badTags, @Nullable String scanLimit) {
    /** Reads the message on the caller's thread. */
    public static ContentReport of(MessageBytes message, ContentSettings settings) throws IOException {
        Tally tally = Tally.forReport(settings);
        String scanLimit = null;
        try (InputStream in = message.open()) {
            MimeReader.read(in, tally);
        } catch (ScanLimitException e) {
            scanLimit = e.getMessage();
        }
        return new ContentReport(tally.hosts(), tally.badTags(), scanLimit);
    }
}
