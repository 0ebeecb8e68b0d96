package org.jamesdnsbl.core.autowhite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.ByteStreams;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells mail that a program sent from mail that a person wrote. An out-of-office reply goes to spammers too, so it
 * must not make them white.
 */
public final class AutomaticMail {
    /** A longer header counts as automatic: in doubt, nothing is learned. */
    static final int MAX_HEADER_BYTES = 256 * 1024;

    private static final Logger LOG = LoggerFactory.getLogger(AutomaticMail.class);

    private AutomaticMail() {}

    /** Whether the header shows a bounce, a report or an automatic reply. The null sender is the caller's to see. Blocks. */
    public static boolean isAutomatic(MessageBytes message) {
        try (BufferedReader header = new BufferedReader(
                new InputStreamReader(ByteStreams.limit(message.open(), MAX_HEADER_BYTES), ISO_8859_1))) {
            StringBuilder field = new StringBuilder();
            for (String line = header.readLine(); line != null; line = header.readLine()) {
                if (!line.startsWith(" ") && !line.startsWith("\t")) {
                    if (AutomaticSigns.isSign(field.toString())) {
                        return true;
                    }
                    if (line.isEmpty()) {
                        return false;
                    }
                    field.setLength(0);
                }
                field.append(line);
            }
            return AutomaticSigns.isSign(field.toString()) || message.size() > MAX_HEADER_BYTES;
        } catch (IOException e) {
            LOG.warn("autowhite learns nothing from a message that cannot be read: {}", Failures.describe(e));
            return true;
        }
    }
}
