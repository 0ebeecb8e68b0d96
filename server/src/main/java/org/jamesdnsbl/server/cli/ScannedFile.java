package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jamesdnsbl.core.content.ContentReport;
import org.jamesdnsbl.core.content.ContentResult;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/**
 * What {@code scan} says of one file.
 *
 * @param judgement null without {@code --to}
 */
record ScannedFile(
        Path file, ContentReport report, @Nullable Judgement judgement) {
    /** @param refusal null if the message passes, or the context has content off */
    record Judgement(Context context, ContentResult.@Nullable Refusal refusal) {
        String verdict() {
            if (context.content().isEmpty()) {
                return "content_off";
            }
            return refusal == null ? "pass" : context.observes() ? "observed" : "reject";
        }
    }

    /** @throws UserException if the file cannot be read */
    static ScannedFile read(Path file, ContentSettings settings) {
        try {
            return new ScannedFile(file, ContentReport.of(MessageBytes.of(file), settings), null);
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    ScannedFile judged(Context context, ContentResult result) {
        return new ScannedFile(file, report, new Judgement(context, result.refusal()));
    }

    String toJson() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("file", file);
        fields.put("hosts", report.hosts());
        fields.put("bad_tags", report.badTags());
        fields.put("scan_limit", report.scanLimit());
        if (judgement != null) {
            fields.put("context", judgement.context().name());
            fields.put("verdict", judgement.verdict());
            ContentResult.Refusal refusal = judgement.refusal();
            if (refusal != null) {
                fields.put("reason", reason(refusal));
                fields.put("message", refusal.message());
                fields.put("list", refusal.list());
                fields.put(
                        "position",
                        refusal.position() == null ? null : refusal.position().fileAndLine());
            }
        }
        return Json.of(fields);
    }

    List<String> toText() {
        List<String> lines = new ArrayList<>();
        // A file's name must not steer the terminal.
        lines.add(file.toString().replaceAll("\\p{Cc}", "?") + ": "
                + count(report.hosts().size(), "host") + ", " + count(report.badTags(), "bad tag"));
        report.hosts().forEach(host -> lines.add("  " + host));
        if (judgement != null) {
            lines.add("  => " + describe(judgement));
        } else if (report.scanLimit() != null) {
            lines.add("  => " + report.scanLimit());
        }
        return lines;
    }

    private static String describe(Judgement judgement) {
        Context context = judgement.context();
        ContentResult.Refusal refusal = judgement.refusal();
        if (refusal == null) {
            return (context.content().isEmpty() ? "not judged: content is off" : "passes") + " in context "
                    + context.name();
        }
        String place =
                refusal.position() == null ? "" : " at " + refusal.position().fileAndLine();
        return (context.observes() ? "only observed" : "rejected") + " in context " + context.name() + " by "
                + reason(refusal) + place + ": 550 5.7.1 " + refusal.message();
    }

    private static String reason(ContentResult.Refusal refusal) {
        return refusal.kind().name().toLowerCase(Locale.ROOT);
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
