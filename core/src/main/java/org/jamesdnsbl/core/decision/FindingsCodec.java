package org.jamesdnsbl.core.decision;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;

/**
 * Findings as one string, so that they travel through any queue. The first line is the format, the time in seconds
 * and the sender; each further line is a finding. Fields are split by tabs, which printable text never holds.
 *
 * <p>Format 2 adds the results, which follow an empty field at the end of a line. No warning is empty.
 */
public final class FindingsCodec {
    /** After this a deferral is forgotten, so that mail which comes round again is judged again. */
    public static final Duration DEFERRAL_STANDS = Duration.ofSeconds(5);

    private static final String VERSION = "2";
    private static final String WITHOUT_RESULTS = "1";
    private static final int FIXED_FIELDS = 6;

    private FindingsCodec() {}

    public static String encode(Assessment assessment, Instant now) {
        StringBuilder text = new StringBuilder(512)
                .append(VERSION)
                .append('\t')
                .append(now.getEpochSecond())
                .append('\t')
                .append(senderField(assessment.envelope().sender()));
        for (Finding finding : assessment.findings()) {
            text.append('\n')
                    .append(finding.step().name())
                    .append('\t')
                    .append(finding.reason().name())
                    .append('\t')
                    .append(finding.observed())
                    .append('\t')
                    .append(finding.detail())
                    .append('\t')
                    .append(finding.place())
                    .append('\t')
                    .append(finding.lists().size());
            finding.lists().forEach(list -> text.append('\t').append(list));
            finding.warnings().stream()
                    .filter(warning -> !warning.isEmpty())
                    .forEach(warning -> text.append('\t').append(warning));
            if (!finding.results().isEmpty()) {
                text.append("\t\t").append(String.join("\t", finding.results()));
            }
        }
        return text.toString();
    }

    /**
     * Adds the findings to the assessment, unless a mailet has changed the sender since.
     *
     * @throws UserException if they cannot be read, so that the mail is held and not misjudged
     */
    public static void decode(String text, Assessment assessment, Instant now) {
        try {
            String[] lines = text.split("\n");
            String[] head = lines[0].split("\t", -1);
            if (!head[0].equals(VERSION) && !head[0].equals(WITHOUT_RESULTS)) {
                throw new IllegalArgumentException(
                        "its format is " + head[0] + ", and this release knows 1 and " + VERSION);
            }
            if (!head[2].equals(senderField(assessment.envelope().sender()))) {
                return;
            }
            boolean deferralStands =
                    now.isBefore(Instant.ofEpochSecond(Long.parseLong(head[1])).plus(DEFERRAL_STANDS));
            for (int i = 1; i < lines.length; i++) {
                Finding finding = finding(List.of(lines[i].split("\t", -1)));
                if (deferralStands || finding.outcome() != Outcome.DEFER) {
                    assessment.add(finding);
                }
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new UserException(
                    "the verdict recorded for "
                            + Printable.line(assessment.recipient().text()) + " cannot be read: "
                            + Failures.describe(e),
                    e);
        }
    }

    private static Finding finding(List<String> fields) {
        int listsEnd = FIXED_FIELDS + Integer.parseInt(fields.get(5));
        List<String> rest = fields.subList(listsEnd, fields.size());
        int gap = rest.indexOf("");
        return new Finding(
                Step.valueOf(fields.get(0)),
                Reason.valueOf(fields.get(1)),
                Boolean.parseBoolean(fields.get(2)),
                fields.get(3),
                fields.get(4),
                fields.subList(FIXED_FIELDS, listsEnd),
                gap < 0 ? rest : rest.subList(0, gap),
                gap < 0 ? List.of() : rest.subList(gap + 1, rest.size()));
    }

    /** Whether these findings were made for mail from this sender. */
    public static boolean isAbout(String text, Address sender) {
        return text.split("\n", 2)[0].endsWith("\t" + senderField(sender));
    }

    private static String senderField(Address sender) {
        return Printable.line(sender.key());
    }
}
