package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.support.Printable;

/**
 * What one pass over an autowhite file found.
 *
 * @param entryLines lines whose address is in the table, repeats included
 * @param complaints each names the file and the line
 */
record Reading(EntryTable table, long entryLines, List<String> complaints) {
    private static final int MAX_COMPLAINTS = 10;
    private static final int MAX_QUOTED = 60;

    static Reading empty() {
        return new Reading(new EntryTable(), 0, List.of());
    }

    static Reading of(Path file) throws IOException {
        Reader reader = new Reader(file);
        LineFile.read(file, reader);
        return reader.finish();
    }

    static Optional<Correspondent> entryOf(LineFile.Line line) {
        return line.whole() ? Correspondent.parse(line.text()) : Optional.empty();
    }

    private static final class Reader implements LineFile.Visitor {
        private final Path file;
        private final EntryTable table = new EntryTable();
        private final List<String> complaints = new ArrayList<>();
        private long entryLines;
        private long surplus;
        private long unreadable;
        private long lastUnreadable;

        Reader(Path file) {
            this.file = file;
        }

        @Override
        public void visit(LineFile.Line line) {
            Optional<Correspondent> entry = entryOf(line);
            if (entry.isEmpty()) {
                complain(line);
            } else if (table.put(entry.get())) {
                entryLines++;
            } else {
                surplus++;
            }
        }

        private void complain(LineFile.Line line) {
            if (line.number() == lastUnreadable || Correspondent.isBlankOrComment(line.text())) {
                return;
            }
            lastUnreadable = line.number();
            if (++unreadable <= MAX_COMPLAINTS) {
                String text = Printable.line(line.text());
                complaints.add(file + ":" + line.number() + ": found \""
                        + text.substring(0, Math.min(text.length(), MAX_QUOTED))
                        + "\", expected an address and a time in seconds; the line is kept and ignored");
            }
        }

        Reading finish() {
            if (unreadable > MAX_COMPLAINTS) {
                complaints.add(
                        file + ": " + (unreadable - MAX_COMPLAINTS) + " more lines cannot be read, and are kept");
            }
            if (surplus > 0) {
                complaints.add(file + ": the last " + surplus + " entries are kept and ignored: a file may have "
                        + EntryTable.MAX_ENTRIES + ", or " + (EntryTable.MAX_ADDRESS_BYTES >> 20) + " MB of addresses");
            }
            return new Reading(table, entryLines, List.copyOf(complaints));
        }
    }
}
