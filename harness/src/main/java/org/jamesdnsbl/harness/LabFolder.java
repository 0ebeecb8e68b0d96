package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a lab's configuration folder, and keeps it from naming anything beyond loopback. */
final class LabFolder {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(primary|port):([^}]+)}");
    private static final String COMMENT = "(?:#|//).*+";
    private static final String REST_OF_STATEMENT = "(?:\"[^\"\\r\\n]*\"|" + COMMENT + "|[^;{}])++";
    // Every other statement is matched whole, so that a list or a sender named "relay" is passed over.
    private static final Pattern STATEMENT = Pattern.compile(
            "\\s+|" + COMMENT + "|(relay|verify)\\s(" + REST_OF_STATEMENT + ");|" + REST_OF_STATEMENT,
            Pattern.CASE_INSENSITIVE);
    private static final Set<String> OUTWARD_SETTINGS = Set.of("state.redis", "admin.listen", "smtp.proxy_networks");

    private final MailLab lab;
    private final Scratch scratch;

    LabFolder(MailLab lab, Scratch scratch) {
        this.lab = lab;
        this.scratch = scratch;
    }

    /** Copies a folder, with a recording primary in place of each host in {@code relay} and {@code verify}. */
    void copy(Path source) {
        Path real = Io.get(source::toRealPath);
        for (Path file : Scratch.walk(real)) {
            if (Files.isRegularFile(file)) {
                String name = real.relativize(file).toString();
                byte[] content = Io.get(() -> Files.readAllBytes(file));
                boolean isPolicy = !name.matches(".*\\.(xml|properties|pem|md|jar|p12)|.*keystore");
                scratch.write("conf/" + name, isPolicy ? redirect(content, source) : content);
            }
        }
    }

    private byte[] redirect(byte[] content, Path source) {
        boolean hasUtf16Mark = content.length > 1 && (content[0] & 0xfe) == 0xfe && (content[1] & 0xfe) == 0xfe;
        Charset charset = hasUtf16Mark ? StandardCharsets.UTF_16 : ISO_8859_1;
        // An include by full path must lead to the copy too.
        String text = new String(content, charset)
                .replace("\"" + source.toAbsolutePath() + "/", "\"" + lab.confFolder() + "/");
        return STATEMENT
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) == null
                                ? found.group()
                                : found.group(1) + " " + primariesFor(found.group(2)) + ";"))
                .getBytes(charset);
    }

    private String primariesFor(String hosts) {
        return Pattern.compile("[^\\s\"]+")
                .matcher(hosts.replaceAll(COMMENT, ""))
                .replaceAll(host -> lab.primary(host.group()).address());
    }

    void write(String name, String text) {
        scratch.write("conf/" + name, fill(text));
    }

    void edit(String name, UnaryOperator<String> change) {
        write(name, change.apply(read(name)));
    }

    String read(String name) {
        return Programs.read(scratch.resolve("conf/" + name));
    }

    /** Keeps the file's own lines, except those that the lab sets or that would reach beyond it. */
    void writeSettings(String name, Map<String, String> defaults, Map<String, String> overrides) {
        Map<String, String> added = new TreeMap<>(defaults);
        StringBuilder text = new StringBuilder();
        for (String line : read(name).lines().toList()) {
            String key = line.strip().split("[\\s=:]", 2)[0];
            if (!overrides.containsKey(key) && !OUTWARD_SETTINGS.contains(key)) {
                added.remove(key);
                text.append(line).append('\n');
            }
        }
        added.putAll(overrides);
        added.forEach((key, value) -> text.append(value.isEmpty() ? "" : key + " = " + value + "\n"));
        write(name, text.toString());
    }

    private String fill(String text) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> found.group(1).equals("port")
                        ? String.valueOf(lab.port(found.group(2)))
                        : lab.primary(found.group(2)).address());
    }
}
