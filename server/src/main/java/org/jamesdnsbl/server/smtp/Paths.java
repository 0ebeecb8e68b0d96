package org.jamesdnsbl.server.smtp;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.protocols.api.BaseRequest;
import org.apache.james.protocols.api.Request;

/**
 * Respells the addresses of MAIL and RCPT that James's parser refuses and a primary would take, since our 5xx would
 * bounce the mail. Each still names the same mailbox.
 */
final class Paths {
    private static final Pattern PATH =
            Pattern.compile("([^<]*+<)(?:@[^:\"<>]++:)?+([^\"@<>\\\\ ]++|\"[^\"]*+\")@([^@<> ]*?[^@<>. ])\\.?(>.*)");

    private static final Pattern DOT_AFTER_DOT = Pattern.compile("(?<=\\.)\\.");

    private static final List<String> ODDITIES = List.of("<@", "<.", "..", ".@", ".>");

    private Paths() {}

    static Request respelled(Request request) {
        String argument = request.getArgument();
        return argument == null || isUsual(argument)
                ? request
                : new BaseRequest(request.getCommand(), respelled(argument));
    }

    private static boolean isUsual(String argument) {
        return ODDITIES.stream().noneMatch(argument::contains);
    }

    /** Drops a source route (RFC 5321, 4.1.1.3) and a domain's final dot, and quotes a local part with stray dots. */
    private static String respelled(String argument) {
        Matcher path = PATH.matcher(argument);
        if (!path.matches()) {
            return argument;
        }
        return path.group(1) + withDotsProtected(path.group(2)) + "@" + path.group(3) + path.group(4);
    }

    private static String withDotsProtected(String local) {
        boolean needsQuotes =
                !local.startsWith("\"") && (local.startsWith(".") || local.endsWith(".") || local.contains(".."));
        // James refuses two dots in a row even between quotes, but not when the second is escaped.
        return DOT_AFTER_DOT.matcher(needsQuotes ? '"' + local + '"' : local).replaceAll("\\\\.");
    }
}
