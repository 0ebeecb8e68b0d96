package org.jamesdnsbl.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;

/** Reads a message's subject for display. */
final class Subjects {
    private static final int MAX_HEADER_BYTES = 64 << 10;
    private static final int MAX_LENGTH = 200;
    private static final Pattern SUBJECT = Pattern.compile("(?im)^subject:(.{0,2000})");

    private Subjects() {}

    static String of(MessageBytes message) {
        try (InputStream in = message.open()) {
            String header = new String(in.readNBytes(MAX_HEADER_BYTES), UTF_8).split("\r?\n\r?\n", 2)[0];
            Matcher field = SUBJECT.matcher(header.replaceAll("\r?\n[ \t]", " "));
            String subject = field.find() ? DecoderUtil.decodeEncodedWords(field.group(1), DecodeMonitor.SILENT) : "";
            // Format characters include those that reverse the text around them.
            return subject.substring(0, Math.min(subject.length(), MAX_LENGTH))
                    .replaceAll("[\\p{Cc}\\p{Cf}]", " ")
                    .strip();
        } catch (IOException e) {
            return "(cannot be read: " + Failures.describe(e) + ")";
        }
    }
}
