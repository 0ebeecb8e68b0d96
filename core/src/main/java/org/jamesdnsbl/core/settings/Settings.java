package org.jamesdnsbl.core.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Spelling;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/** The values of all settings. Immutable; a change to the file needs a restart. */
public final class Settings {
    private static final int MAX_FILE_BYTES = 1 << 20;

    private final Map<String, Object> values;

    private Settings(Map<String, Object> values) {
        this.values = values;
    }

    public static Settings defaults() {
        Map<String, Object> values = new HashMap<>();
        Setting.all()
                .forEach(setting -> values.put(setting.key(), setting.parser().apply(setting.defaultText())));
        return new Settings(values);
    }

    /** A missing file means the defaults. */
    public static Settings load(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw new UserException(file + ": found more than 1 MB, expected a short list of key = value lines");
            }
            return parse(file.toString(), TextDecoder.decode(bytes));
        } catch (NoSuchFileException e) {
            return defaults();
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    /** Reads {@code key = value} lines. Unlike {@link java.util.Properties}, it knows on which line a mistake stands. */
    public static Settings parse(String fileName, String text) {
        Settings settings = defaults();
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            Position position = new Position(fileName, i + 1, 1);
            String line = content(lines.get(i));
            while (line.endsWith("\\") && i + 1 < lines.size()) {
                line = line.substring(0, line.length() - 1) + content(lines.get(++i));
            }
            if (!line.isEmpty()) {
                settings.read(line, position);
            }
        }
        if (settings.get(Setting.OUTBOUND_USER).isPresent()
                != settings.get(Setting.OUTBOUND_PASSWORD_FILE).isPresent()) {
            throw new UserException(fileName
                    + ": found only one of outbound.user and outbound.password_file, expected both or neither");
        }
        return settings;
    }

    private static String content(String line) {
        return line.replace('\u00A0', ' ')
                .replaceFirst("^\\s*!.*|(^|\\s)#.*", "")
                .strip();
    }

    private void read(String line, Position position) {
        String[] parts = line.split("\\s*[=:]\\s*|\\s+", 2);
        String key = parts[0].toLowerCase(Locale.ROOT);
        Setting<?> setting = Setting.all().stream()
                .filter(known -> known.key().equals(key))
                .findFirst()
                .orElseThrow(() -> new UserException(position + ": unknown key \"" + Printable.line(key)
                        + "\"; did you mean " + Spelling.nearest(key, values.keySet()) + "?"));
        if (parts.length < 2) {
            throw new UserException(position + ": found " + key + " alone, expected " + key + " = value");
        }
        String value = parts[1].replaceFirst("^\"(.*)\"$", "$1");
        try {
            values.put(key, setting.parser().apply(value));
        } catch (IllegalArgumentException e) {
            // The Redis URL may hold a password.
            String found = setting.equals(Setting.STATE_REDIS) ? "something else" : '"' + Printable.line(value) + '"';
            throw new UserException(position + ": " + key + ": found " + found + ", expected " + e.getMessage(), e);
        }
    }

    @SuppressWarnings("unchecked") // Each value came from its setting's parser.
    public <T> T get(Setting<T> setting) {
        return (T) requireNonNull(values.get(setting.key()));
    }

    public <T> Settings with(Setting<T> setting, T value) {
        Map<String, Object> changed = new HashMap<>(values);
        changed.put(setting.key(), value);
        return new Settings(changed);
    }

    /** Our name in greetings, headers and notices. */
    public String hostname() {
        return get(Setting.HOSTNAME).orElseGet(() -> Machine.NAME);
    }

    public Address notifyAddress() {
        return get(Setting.NOTIFY_ADDRESS).orElseGet(() -> Address.of("root@" + hostname()));
    }

    private static final class Machine {
        static final String NAME = name().toLowerCase(Locale.ROOT);

        /** The kernel is asked first, because Java's own way may wait for DNS. */
        private static String name() {
            try {
                Path kernel = Path.of("/proc/sys/kernel/hostname");
                return Files.exists(kernel)
                        ? Files.readAllLines(kernel).get(0)
                        : InetAddress.getLocalHost().getHostName();
            } catch (IOException e) {
                return "localhost";
            }
        }
    }
}
