package org.jamesdnsbl.server.postfix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.server.postfix.PostfixText.LogicalLine;

/** The parameters of {@code main.cf}, with Postfix's defaults for those that matter here. It notes which were asked for. */
final class MainCf {
    private static final int MAX_DEPTH = 20;
    private static final int MAX_VALUE_LENGTH = 1 << 20;
    private static final Pattern SETTING = Pattern.compile("([^\\s=]+)\\s*=\\s*(.*)");
    private static final Pattern NAME = Pattern.compile("\\w+");

    private final Map<String, LogicalLine> stated = new LinkedHashMap<>();
    private final Map<String, String> defaults = new HashMap<>();
    private final Map<String, String> expanded = new HashMap<>();
    private final Set<String> asked = new HashSet<>();

    MainCf(Path folder, String machineName) {
        Path file = folder.resolve("main.cf");
        try {
            for (LogicalLine line : PostfixText.lines(file)) {
                Matcher setting = SETTING.matcher(line.text());
                if (!setting.matches()) {
                    throw new UserException(line.place() + ": found " + Mistakes.quoteHidingZones(line.text())
                            + ", expected name = value");
                }
                stated.put(setting.group(1), new LogicalLine(setting.group(2), line.place()));
            }
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
        defaults.putAll(Map.of(
                "config_directory", folder.toAbsolutePath().toString(),
                "default_database_type", "hash",
                "myhostname", machineName,
                "mydestination", "$myhostname, localhost.$mydomain, localhost",
                "parent_domain_matches_subdomains", "relay_domains smtpd_access_maps",
                "relay_transport", "relay",
                "postscreen_dnsbl_threshold", "1"));
        String host =
                stated.containsKey("myhostname") ? stated.get("myhostname").text() : machineName;
        defaults.put("mydomain", host.contains(".") ? host.substring(host.indexOf('.') + 1) : "localdomain");
        String level = get("compatibility_level");
        if (level.isEmpty() || level.equals("0") || level.equals("1")) {
            defaults.put("relay_domains", "$mydestination");
        }
        defaults.put("smtpd_relay_restrictions", "permit_mynetworks defer_unauth_destination");
    }

    boolean states(String name) {
        return stated.containsKey(name);
    }

    String get(String name) {
        return value(name, 0);
    }

    List<String> words(String name) {
        return PostfixText.words(get(name));
    }

    /** Whether {@code example.com} stands for its subdomains too in this feature; if not, {@code .example.com} does. */
    boolean parentMatches(String feature) {
        return words("parent_domain_matches_subdomains").contains(feature);
    }

    /** By name alone, since a value may hold a password. An empty one switches off what we lack anyway. */
    void reportUnasked(Omissions omissions) {
        stated.forEach((name, line) -> {
            if (!asked.contains(name) && !line.text().isEmpty()) {
                omissions.add(name, "has no counterpart that the import knows (" + line.place() + ")");
            }
        });
    }

    private String value(String name, int depth) {
        asked.add(name);
        String known = expanded.get(name);
        if (known == null) {
            LogicalLine line = stated.getOrDefault(name, new LogicalLine(defaults.getOrDefault(name, ""), "main.cf"));
            known = expand(line.text(), line.place(), depth + 1);
            expanded.put(name, known);
        }
        return known;
    }

    private String expand(String text, String place, int depth) {
        StringBuilder result = new StringBuilder();
        int i = 0;
        while (i < text.length()) {
            if (depth > MAX_DEPTH || result.length() > MAX_VALUE_LENGTH) {
                throw new UserException(place + ": found a value that never ends, expected none to name itself");
            }
            Matcher name = NAME.matcher(text).region(i + 1, text.length());
            if (text.startsWith("${", i) || text.startsWith("$(", i)) {
                int end = closing(text, i + 1, place);
                result.append(reference(text.substring(i + 2, end).strip(), place, depth));
                i = end + 1;
            } else if (text.charAt(i) == '$' && name.lookingAt()) {
                result.append(value(name.group(), depth));
                i = name.end();
            } else {
                result.append(text.charAt(i));
                i += text.startsWith("$$", i) ? 2 : 1;
            }
        }
        return result.toString();
    }

    /** {@code name}, {@code name?if set}, {@code name:if empty} or {@code name?{if set}:{if empty}}. */
    private String reference(String inner, String place, int depth) {
        Matcher name = NAME.matcher(inner);
        if (!name.lookingAt()) {
            throw new UserException(place + ": found a comparison, expected its result; postconf -x -n prints that");
        }
        String value = value(name.group(), depth);
        String rest = inner.substring(name.end()).strip();
        if (rest.isEmpty()) {
            return value;
        }
        String choice = rest.substring(1).strip();
        int end = choice.startsWith("{") ? closing(choice, 0, place) + 1 : choice.length();
        String chosen = (rest.charAt(0) == '?') != value.isEmpty()
                ? choice.substring(0, end)
                : choice.substring(end).replaceFirst("^\\s*:", "");
        return expand(PostfixText.withoutBraces(chosen), place, depth + 1);
    }

    private static int closing(String text, int open, String place) {
        char opener = text.charAt(open);
        char closer = opener == '{' ? '}' : ')';
        int depth = 0;
        for (int i = open; i < text.length(); i++) {
            depth += text.charAt(i) == opener ? 1 : text.charAt(i) == closer ? -1 : 0;
            if (depth == 0) {
                return i;
            }
        }
        throw new UserException(place + ": found a " + opener + " that is not closed, expected " + closer);
    }
}
