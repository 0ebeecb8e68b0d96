package org.jamesdnsbl.core.reply;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the text of a reply, which is one line of a few hundred characters at most. */
final class Wording {
    /** qmail ends with {@code (#5.1.1)}, IronPort begins with {@code #5.1.0}, some put a sign right after the code. */
    private static final Pattern STATUS =
            Pattern.compile("(?:^#?|\\(#|\\s#)([45]\\.[0-7]\\.\\d{1,3})(?![\\w@]|\\.\\w)");

    private static final Pattern MAIL_ADDRESS =
            Pattern.compile("<[^<>]*@[^<>]*>|(?:\"[^\"]*\"|[^\\s<>()\\[\\],;:]*)@(?:\\[[^\\s\\]]*]|[\\w.-]*)");

    /** A bracket that holds a bare user name, and the tail that Postfix's log and some policy servers add. */
    private static final Pattern ECHO = Pattern.compile("\\bhelo=\\S*|<[\\w+=-]*>");

    private static final Pattern DOTTED_NAME = Pattern.compile("[\\w-]++(?:\\.[\\w-]++)++");
    private static final Pattern IP_ADDRESS =
            Pattern.compile("[0-9a-f]*+(?::[0-9a-f]*+){2,}+(?:\\.\\d++)*+|\\d++(?:\\.\\d++){3,}+");

    private static final Pattern ABOUT_US = Pattern.compile("\\b(?:"
            + String.join(
                    "|",
                    "client[ -](?:host|ip|address)(?:name)?",
                    "(?:your|sending|sender'?s?|connecting|source|originating|this) (?:mail )?(?:server'?s? )?ip",
                    "(?:your|sending|connecting) (?:host(?:name)?|mta)",
                    "the ip you",
                    "ip (?:name|address|reputation)",
                    "helo|ehlo",
                    "reverse[ -]?(?:dns|lookup|look-up|host ?name|name)|rdns|fcrdns|ptr",
                    "spf|sender policy framework",
                    "relay(?:ing|ed|s)?(?! recipient table)",
                    "rcpthosts")
            + ")\\b");

    private static final Pattern ABOUT_SENDER =
            Pattern.compile("\\b(?:sender address rejected|sender verify failed|badmailfrom)\\b");

    private Wording() {}

    static @Nullable String statusIn(String text) {
        Matcher status = STATUS.matcher(MAIL_ADDRESS.matcher(text).replaceAll("@"));
        return status.find() ? status.group(1) : null;
    }

    static boolean isAboutUs(String text, @Nullable InetAddress ours) {
        String own = withoutEchoes(text);
        return (ours != null && names(own, ours))
                || own.contains("openspf.")
                || ABOUT_US.matcher(DOTTED_NAME.matcher(own).replaceAll(".")).find();
    }

    static boolean isAboutSender(String text) {
        return ABOUT_SENDER.matcher(withoutEchoes(text)).find();
    }

    private static String withoutEchoes(String text) {
        return ECHO.matcher(MAIL_ADDRESS.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("@"))
                .replaceAll("@");
    }

    private static boolean names(String text, InetAddress ours) {
        return IP_ADDRESS
                .matcher(text.replace("ipv6:", " "))
                .results()
                .map(found -> found.group().replaceFirst("(?<!:):$", ""))
                .anyMatch(found -> InetAddresses.isInetAddress(found)
                        && InetAddresses.forString(found).equals(ours));
    }
}
