package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.files.FileStamp;

/** A text file of any size, encoding and line ending. Lines that it keeps, it keeps byte for byte. */
final class LineFile {
    static final int MAX_LINE_LENGTH = 4096;

    private static final int BUFFER_CHARS = 1 << 16;

    /**
     * @param raw in the file's own spelling, with the ending
     * @param whole false for each piece of a line that is too long
     */
    record Line(long number, String raw, boolean whole, TextFormat format) {
        String text() {
            return format.meaning(raw);
        }
    }

    interface Visitor {
        void visit(Line line) throws IOException;
    }

    /** Someone who takes no lock wrote to the file while we copied it. The file is as they left it. */
    static final class ChangedMeanwhile extends IOException {
        private static final long serialVersionUID = 1L;

        ChangedMeanwhile() {
            super("another program is writing to it");
        }
    }

    private LineFile() {}

    static void read(Path file, Visitor visitor) throws IOException {
        TextFormat format = TextFormat.of(file);
        try (Reader in = new InputStreamReader(Files.newInputStream(file), format.charset())) {
            char[] buffer = new char[BUFFER_CHARS];
            long number = 1;
            boolean whole = true;
            int start = 0;
            int filled = 0;
            int count = 0;
            while (count >= 0) {
                System.arraycopy(buffer, start, buffer, 0, filled - start);
                filled -= start;
                start = 0;
                count = in.read(buffer, filled, buffer.length - filled);
                filled += Math.max(0, count);
                // Until the file ends, a line is cut only with a whole line's length, and its ending, in view.
                while (count < 0 ? start < filled : start + MAX_LINE_LENGTH + 1 < filled) {
                    int end = endOfLine(buffer, start, filled);
                    boolean ended = end == filled || isLineBreak(buffer[end - 1]);
                    visitor.visit(new Line(number, new String(buffer, start, end - start), whole && ended, format));
                    number += ended ? 1 : 0;
                    whole = ended;
                    start = end;
                }
            }
        }
    }

    /** The index after the line's ending, or after as much of the line as is allowed. */
    private static int endOfLine(char[] text, int start, int limit) {
        int last = Math.min(start + MAX_LINE_LENGTH, limit) - 1;
        int at = start;
        while (at < last && !isLineBreak(text[at])) {
            at++;
        }
        boolean pair =
                at + 1 < limit && (text[at] == '\r' ? text[at + 1] == '\n' : Character.isHighSurrogate(text[at]));
        return at + (pair ? 2 : 1);
    }

    private static boolean isLineBreak(char character) {
        return character == '\n' || character == '\r';
    }

    /** Adds the lines in one write and syncs them. Returns the number of bytes added. */
    static int append(Path file, List<String> lines) throws IOException {
        DurableFiles.createIfMissing(file);
        TextFormat format = TextFormat.of(file);
        String ending = format.lineEnding();
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.APPEND)) {
            long size = out.size();
            // A crash or an editor may have left the last line, or even the last character, unfinished.
            int padding = (int) (size % format.bytesPerUnit());
            String start = padding == 0 && endsWithLine(file, size, format) ? "" : ending;
            byte[] text = format.encode(start + String.join(ending, lines) + ending);
            ByteBuffer bytes = ByteBuffer.allocate(padding + text.length).put(padding, text);
            try {
                while (bytes.hasRemaining()) {
                    out.write(bytes);
                }
                out.force(false);
            } catch (IOException diskFull) {
                if (out.size() == size + bytes.position()) {
                    out.truncate(size);
                }
                throw diskFull;
            }
            return bytes.capacity();
        }
    }

    private static boolean endsWithLine(Path file, long size, TextFormat format) throws IOException {
        if (size == 0) {
            return true;
        }
        ByteBuffer end = ByteBuffer.allocate(format.bytesPerUnit());
        try (SeekableByteChannel in = Files.newByteChannel(file)) {
            in.position(size - end.capacity()).read(end);
        }
        String last = new String(end.array(), format.charset());
        return last.equals("\n") || last.equals("\r");
    }

    /**
     * Replaces the file, in one step, with the lines to be kept.
     *
     * @param expected what the file must still be when the copy is ready
     */
    static void filter(Path file, FileStamp expected, Predicate<Line> keep) throws IOException {
        TextFormat format = TextFormat.of(file);
        DurableFiles.replace(
                file,
                out -> {
                    Writer writer = new OutputStreamWriter(out, format.charset());
                    read(file, line -> {
                        if (keep.test(line)) {
                            writer.write(line.raw());
                        } else if (line.number() == 1) {
                            writer.write(byteOrderMark(line.raw()));
                        }
                    });
                    writer.flush();
                },
                () -> {
                    if (!FileStamp.of(file).equals(expected)) {
                        throw new ChangedMeanwhile();
                    }
                });
    }

    private static String byteOrderMark(String firstLine) {
        return Stream.of("\uFEFF", "\u00EF\u00BB\u00BF")
                .filter(firstLine::startsWith)
                .findFirst()
                .orElse("");
    }
}
