package org.jamesdnsbl.core.content.mime;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.content.text.Findings;
import org.jspecify.annotations.Nullable;

/**
 * Splits a message into its parts. All open multiparts share one pass over the lines, so depth costs no time.
 *
 * <p>Broken mail is read as far as it goes: a boundary closes every multipart inside its own, and whatever belongs to
 * no part (a preamble, a multipart whose boundary never comes, a line in a header that is no field) is read as text.
 */
public final class MimeReader extends LineReader {
    private static final int BUFFER_SIZE = 8192;

    private record Multipart(String boundary, int depth, boolean isDigest) {}

    private final BodyChains bodies;
    private final List<Multipart> open = new ArrayList<>();
    private final Multiset<String> openBoundaries = HashMultiset.create();

    /** Null once the part's body has begun. */
    private @Nullable PartHeader header;

    /** Where lines that are no header fields go; null until there is one. */
    private @Nullable ByteSink body;

    private boolean inField;
    private int depth;

    MimeReader(BodyChains bodies, int depth) {
        this.bodies = bodies;
        beginPart(depth, new PartHeader(false, true));
    }

    /**
     * Reads the stream to its end, on the caller's thread. A leading mbox {@code From } line and bare LF are fine.
     *
     * @throws ScanLimitException as soon as the message passes a limit
     */
    public static void read(InputStream message, Findings findings) throws IOException {
        try (ContainerLimits containers = new ContainerLimits(System::nanoTime)) {
            MimeReader reader = new MimeReader(new BodyChains(findings, new ScanLimits(count -> {}), containers), 0);
            byte[] buffer = new byte[BUFFER_SIZE];
            for (int count = message.read(buffer); count >= 0; count = message.read(buffer)) {
                reader.write(buffer, 0, count);
            }
            reader.end();
        }
    }

    @Override
    void line(byte[] bytes, int from, int to) {
        boolean dashes = to - from > 2 && bytes[from] == '-' && bytes[from + 1] == '-';
        if (dashes && delimits(text(bytes, from + 2, trimmedEnd(bytes, from + 2, to)))) {
            return;
        }
        if (header == null) {
            body().write(bytes, from, to);
        } else {
            headerLine(header, bytes, from, to);
        }
    }

    @Override
    void restOfLine(byte[] bytes, int from, int to) {
        if (header != null && inField) {
            header.continueField(bytes, from, to);
        } else {
            body().write(bytes, from, to);
        }
    }

    @Override
    void endOfLines() {
        endBody();
    }

    private void headerLine(PartHeader fields, byte[] bytes, int from, int to) {
        boolean empty = bytes[from] == '\n' || (bytes[from] == '\r' && trimmedEnd(bytes, from, to) == from);
        if (empty) {
            beginBody(fields.type());
            return;
        }
        if (!isBlank(bytes[from])) {
            inField = fields.beginField(bytes, from, to);
            if (inField) {
                return;
            }
        }
        restOfLine(bytes, from, to);
    }

    /** Acts on a line of two dashes and this text, if that is a boundary. */
    private boolean delimits(String text) {
        if (header != null && text.equals(header.type().boundary())) {
            // The empty line after the header is missing.
            beginBody(header.type());
        }
        boolean closing = !openBoundaries.contains(text) && text.endsWith("--");
        String boundary = closing ? text.substring(0, text.length() - 2) : text;
        if (!openBoundaries.contains(boundary)) {
            return false;
        }
        endBody();
        while (!open.get(open.size() - 1).boundary().equals(boundary)) {
            closeMultipart();
        }
        Multipart multipart = open.get(open.size() - 1);
        if (closing) {
            closeMultipart();
            header = null;
            body = bodies.plainText(multipart.depth());
        } else {
            beginPart(multipart.depth() + 1, new PartHeader(multipart.isDigest(), false));
        }
        return true;
    }

    private void closeMultipart() {
        openBoundaries.remove(open.remove(open.size() - 1).boundary());
    }

    private void beginPart(int partDepth, PartHeader partHeader) {
        bodies.limits().countPart(partDepth);
        depth = partDepth;
        header = partHeader;
        inField = false;
    }

    private void beginBody(PartType type) {
        endBody();
        header = null;
        String boundary = type.boundary();
        if (boundary != null) {
            ScanLimits.checkBoundary(boundary);
            open.add(new Multipart(boundary, depth, type.isDigest()));
            openBoundaries.add(boundary);
            // If the boundary never comes, this preamble is the whole body.
            body = bodies.of(type, depth);
        } else if (type.kind() == PartType.Kind.MESSAGE && type.encoding() == PartType.Encoding.NONE) {
            beginPart(depth + 1, new PartHeader(false, true));
        } else {
            body = bodies.of(type, depth);
        }
    }

    /** In a header, a stray line is read as the body would be if it began there. */
    private ByteSink body() {
        if (body == null) {
            body = bodies.forStrayLines(requireNonNull(header).type(), depth);
        }
        return body;
    }

    /** Whatever ends a body ends a header too. */
    private void endBody() {
        if (header != null) {
            bodies.subject(header.subject());
        }
        if (body != null) {
            body.end();
            body = null;
        }
    }
}
