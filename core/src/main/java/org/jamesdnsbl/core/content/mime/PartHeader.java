package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.james.mime4j.util.ByteArrayBuffer;
import org.jspecify.annotations.Nullable;

/** Collects the three header fields that say how to read a part, and a message's subject. All others pass by and take no room. */
final class PartHeader {
    private static final String TYPE = "Content-Type";
    private static final String ENCODING = "Content-Transfer-Encoding";
    private static final String DISPOSITION = "Content-Disposition";
    private static final String SUBJECT = "Subject";
    private static final List<String> WANTED = List.of(TYPE, ENCODING, DISPOSITION);
    private static final byte[] MBOX_MARK = "From ".getBytes(US_ASCII);

    /** A longer subject is read no further. */
    static final int MAX_SUBJECT_BYTES = 64 * 1024;

    private final boolean inDigest;
    private final boolean ofMessage;
    private final StringBuilder subject = new StringBuilder();
    private boolean inSubject;
    private final Map<String, ByteArrayBuffer> fields = new HashMap<>();

    /** The wanted field that is being read. */
    private @Nullable String current;

    private @Nullable PartType type;
    private boolean atFirstLine = true;

    PartHeader(boolean inDigest, boolean ofMessage) {
        this.ofMessage = ofMessage;
        this.inDigest = inDigest;
    }

    /** Returns whether the line begins a field. Of two fields with one name, the first counts. */
    boolean beginField(byte[] bytes, int from, int to) {
        boolean mbox = atFirstLine
                && Arrays.equals(bytes, from, Math.min(to, from + MBOX_MARK.length), MBOX_MARK, 0, MBOX_MARK.length);
        atFirstLine = false;
        current = null;
        inSubject = false;
        int nameEnd = from;
        while (nameEnd < to && bytes[nameEnd] > ' ' && bytes[nameEnd] != ':' && bytes[nameEnd] != '<') {
            nameEnd++;
        }
        int colon = nameEnd;
        while (colon < to && LineReader.isBlank(bytes[colon])) {
            colon++;
        }
        // A line that begins with a URL is no field called "http".
        if (colon == to || bytes[colon] != ':' || (colon + 1 < to && bytes[colon + 1] == '/')) {
            return mbox;
        }
        int initial = bytes[from] | ' ';
        if (initial != 'c' && !(initial == 's' && nameEnd - from == SUBJECT.length())) {
            return true;
        }
        String name = LineReader.text(bytes, from, nameEnd);
        if (ofMessage && name.equalsIgnoreCase(SUBJECT) && subject.length() < MAX_SUBJECT_BYTES) {
            inSubject = true;
            subject.append(' ');
            continueField(bytes, colon + 1, to);
        }
        for (String wanted : WANTED) {
            if (wanted.equalsIgnoreCase(name) && !fields.containsKey(wanted)) {
                current = wanted;
                fields.put(wanted, new ByteArrayBuffer(to - colon));
                continueField(bytes, colon + 1, to);
            }
        }
        return true;
    }

    void continueField(byte[] bytes, int from, int to) {
        if (inSubject && subject.length() < MAX_SUBJECT_BYTES) {
            subject.append(LineReader.text(bytes, from, to));
        }
        if (current == null) {
            return;
        }
        ByteArrayBuffer field = requireNonNull(fields.get(current));
        for (int i = from; i < to; i++) {
            if (bytes[i] != '\r' && bytes[i] != '\n') {
                field.append(bytes[i]);
            }
        }
        ScanLimits.checkField(current, field.length());
        type = null;
    }

    /** Unfolded, with one character for each byte. Of several, all count. */
    String subject() {
        // A subject that was cut off may end in half a name.
        int end = subject.length() < MAX_SUBJECT_BYTES ? subject.length() : Math.max(0, subject.lastIndexOf(" "));
        return subject.substring(0, end).replace("\r", "").replace("\n", "");
    }

    /** What the fields so far say. */
    PartType type() {
        if (type == null) {
            type = PartType.of(field(TYPE), field(ENCODING), field(DISPOSITION), inDigest);
        }
        return type;
    }

    private FieldValue field(String name) {
        ByteArrayBuffer body = fields.get(name);
        return body == null ? FieldValue.ABSENT : FieldValue.parse(body);
    }
}
