package org.jamesdnsbl.core.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.files.WriteLock;
import org.jamesdnsbl.core.sqlite.NewerFormatException;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/** The file {@code tokens}: one token for each context. Every method blocks, and throws {@link UserException}. */
public final class TokenFile {
    /** Tells our tokens from those of James's WebAdmin, and lets secret scanners find them. */
    public static final String PREFIX = "dnsbl_";

    private static final int VERSION = 1;
    private static final int RANDOM_BYTES = 32;
    private static final int MAX_BYTES = 16 << 20;
    private static final String HEAD = "# dnsbl tokens, format ";
    private static final Pattern FORMAT = Pattern.compile(HEAD + "(\\d{1,9})");
    private static final Pattern LINE = Pattern.compile("([0-9a-f]{64})\\s+(\\d{1,12})\\s+(.+)");

    /** One line of the file. */
    public record Grant(String hash, Instant made, String context) {}

    private final Path file;

    public TokenFile(Path dataFolder) {
        file = dataFolder.resolve("tokens");
    }

    Path path() {
        return file;
    }

    /** Makes the context's token, in place of any that it had. */
    public String add(String context, Instant now) {
        byte[] random = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(random);
        String token = PREFIX + HexFormat.of().formatHex(random);
        rewrite(
                context,
                Optional.of(hash(token) + " " + now.getEpochSecond() + " " + context.toLowerCase(Locale.ROOT)));
        return token;
    }

    /** False if the context had none. */
    public boolean remove(String context) {
        return Files.exists(file) && rewrite(context, Optional.empty());
    }

    /** A line that cannot be read opens nothing, and is in {@link #unreadable}. */
    public List<Grant> grants() {
        return lines().stream().map(TokenFile::parse).flatMap(Optional::stream).toList();
    }

    /** A warning for each line that cannot be read. */
    public List<String> unreadable() {
        List<String> lines = lines();
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (!line.isEmpty() && !line.startsWith("#") && parse(line).isEmpty()) {
                warnings.add(file + ":" + (i + 1)
                        + ": found a line that is no token, expected a hash, a time and a context");
            }
        }
        return warnings;
    }

    static String hash(String token) {
        return Hashing.sha256().hashString(token, UTF_8).toString();
    }

    private static Optional<Grant> parse(String line) {
        Matcher fields = LINE.matcher(line);
        return fields.matches()
                ? Optional.of(new Grant(
                        fields.group(1),
                        Instant.ofEpochSecond(Long.parseLong(fields.group(2))),
                        fields.group(3).toLowerCase(Locale.ROOT)))
                : Optional.empty();
    }

    private boolean rewrite(String context, Optional<String> added) {
        try {
            return WriteLock.holding(file.resolveSibling("tokens.lock"), () -> {
                List<String> lines = new ArrayList<>(lines());
                lines.removeIf(line -> FORMAT.matcher(line).matches());
                boolean had = lines.removeIf(line -> parse(line)
                        .filter(grant -> grant.context().equalsIgnoreCase(context))
                        .isPresent());
                lines.add(0, HEAD + VERSION);
                added.ifPresent(lines::add);
                DurableFiles.createIfMissing(file);
                DurableFiles.replace(file, out -> out.write((String.join("\n", lines) + "\n").getBytes(UTF_8)));
                return had;
            });
        } catch (IOException e) {
            throw UserException.cannot("write", file, e);
        }
    }

    private List<String> lines() {
        try {
            if (Files.size(file) > MAX_BYTES) {
                throw new UserException(
                        file + ": found more than " + (MAX_BYTES >> 20) + " MB, expected a list of tokens");
            }
            List<String> lines = TextDecoder.decode(Files.readAllBytes(file))
                    .lines()
                    .map(String::strip)
                    .toList();
            Matcher format = FORMAT.matcher(lines.isEmpty() ? "" : lines.get(0));
            if (format.matches() && Integer.parseInt(format.group(1)) > VERSION) {
                throw new NewerFormatException(file, Integer.parseInt(format.group(1)), VERSION);
            }
            return lines;
        } catch (NoSuchFileException none) {
            return List.of();
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }
}
