package org.jamesdnsbl.core.content.wrappers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The targets that a URL hides. */
public final class Wrappers {
    private static final Pattern SCHEME = Pattern.compile("https?:", Pattern.CASE_INSENSITIVE);
    private static final Map<String, List<Form>> BY_SERVICE = load();

    private record Form(String service, Encoding encoding, Pattern pattern) {}

    private Wrappers() {}

    /**
     * @param path all that follows the host, with percent escapes decoded
     * @param targets gets texts that each hold a URL with its scheme
     */
    public static void unwrap(String host, String path, Consumer<String> targets) {
        int start = 0;
        for (int dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', start)) {
            List<Form> forms = BY_SERVICE.get(host.substring(start, dot));
            if (forms != null && forms.stream().anyMatch(form -> unwrap(form, host + path, targets))) {
                break;
            }
            start = dot + 1;
        }
        if (path.length() > 1) {
            BareTargets.find(path, targets);
            Base64Targets.find(path, targets);
        }
    }

    private static boolean unwrap(Form form, String url, Consumer<String> targets) {
        Matcher found = form.pattern().matcher(url);
        if (!found.find()) {
            return false;
        }
        String target = form.encoding().decode(found.group(1));
        if (SCHEME.matcher(target).lookingAt()) {
            targets.accept(target);
        } else if (BareTargets.endOfName(target, 0) > 0) {
            targets.accept("http://" + target);
        }
        return true;
    }

    private static Map<String, List<Form>> load() {
        try (InputStream table = requireNonNull(Wrappers.class.getResourceAsStream("wrappers.txt"))) {
            return new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.split(" +", 3))
                    .map(row -> new Form(row[0], Encoding.valueOf(row[1]), Pattern.compile(row[2])))
                    .collect(Collectors.groupingBy(Form::service));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
