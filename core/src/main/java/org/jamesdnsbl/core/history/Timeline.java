package org.jamesdnsbl.core.history;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One row's events, oldest first, with repeats folded. */
final class Timeline {
    static final int MAX_EVENTS = 24;

    /** How the mail came in is worth more than one of many later tries. */
    private static final int FIRST_EVENTS_KEPT = 4;

    private static final int MAX_TEXT = 600;
    private static final Splitter LINES = Splitter.on('\n').omitEmptyStrings();
    private static final Splitter FIELDS = Splitter.on('\t');
    /** Primaries put a session id or the time into replies that otherwise say the same. */
    private static final Pattern SERIAL = Pattern.compile("(?<!\\S)(?=\\S{8})(?=[^\\s\\d]*+\\d)\\S++");

    private final List<HistoryEvent> events = new ArrayList<>(3);

    List<HistoryEvent> events() {
        return events;
    }

    void add(long time, MailState state, String text, String place) {
        String line = HeaderSummary.oneLine(text, MAX_TEXT);
        if (line.isEmpty() || has(time, state, line)) {
            return;
        }
        for (int i = events.size() - 1; i >= 0 && events.get(i).state() == state; i--) {
            HistoryEvent earlier = events.get(i);
            if (saysTheSame(earlier.text(), line)) {
                events.remove(i);
                events.add(new HistoryEvent(earlier.time(), time, earlier.count() + 1, state, line, earlier.place()));
                return;
            }
        }
        if (events.size() >= MAX_EVENTS) {
            events.remove(FIRST_EVENTS_KEPT);
        }
        events.add(new HistoryEvent(time, time, 1, state, line, HeaderSummary.oneLine(place, MAX_TEXT)));
    }

    /** After a crash the queue may tell a move twice. */
    private boolean has(long time, MailState state, String line) {
        for (HistoryEvent event : events) {
            if (event.state() == state
                    && event.time() <= time
                    && time <= event.last()
                    && saysTheSame(event.text(), line)) {
                return true;
            }
        }
        return false;
    }

    /** For what the checks tell only after the queue has spoken, though it happened before. */
    void addEarlier(long time, MailState state, String text, String place) {
        int at = 0;
        while (at < events.size() && events.get(at).state() == MailState.OPEN) {
            at++;
        }
        List<HistoryEvent> later = List.copyOf(events.subList(at, events.size()));
        events.subList(at, events.size()).clear();
        add(later.isEmpty() ? time : Math.min(time, later.get(0).time()), state, text, place);
        events.addAll(later);
        if (events.size() > MAX_EVENTS) {
            events.remove(FIRST_EVENTS_KEPT);
        }
    }

    private static boolean saysTheSame(String one, String other) {
        return one.equals(other)
                || (one.regionMatches(0, other, 0, 4)
                        && SERIAL.matcher(one)
                                .replaceAll("")
                                .equals(SERIAL.matcher(other).replaceAll("")));
    }

    /** A line for each event. Its times count from {@code start}, which keeps them short. */
    String encode(long start) {
        StringBuilder text = new StringBuilder(160);
        for (HistoryEvent event : events) {
            text.append(event.time() - start)
                    .append('\t')
                    .append(event.last() - event.time())
                    .append('\t')
                    .append(event.count())
                    .append('\t')
                    .append(event.state().code())
                    .append('\t')
                    .append(event.text())
                    .append('\t')
                    .append(event.place())
                    .append('\n');
        }
        return text.toString();
    }

    void decode(long start, String text) {
        for (String line : LINES.split(text)) {
            List<String> fields = FIELDS.splitToList(line);
            long time = start + Long.parseLong(fields.get(0));
            events.add(new HistoryEvent(
                    time,
                    time + Long.parseLong(fields.get(1)),
                    Integer.parseInt(fields.get(2)),
                    MailState.ALL.get(Integer.parseInt(fields.get(3))),
                    fields.get(4),
                    fields.get(5)));
        }
    }
}
