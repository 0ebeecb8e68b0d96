package org.jamesdnsbl.core.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.files.FileStamp;
import org.jamesdnsbl.core.files.WriteLock;
import org.jamesdnsbl.core.sqlite.NewerFormatException;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/**
 * The file {@code users} in the data folder: a line with the format version, then a {@code login hash} line for each
 * account. Methods block, and throw a {@link UserException} that names the file and line.
 */
public final class AccountFile {
    public static final int MAX_PASSWORD_BYTES = 1024;

    static final int MAX_LOGIN_LENGTH = 254;

    private static final int MAX_FILE_BYTES = 16 << 20;
    private static final int FORMAT = 1;
    private static final String HEADING = "# james-dnsbl accounts, format ";
    private static final Pattern HEADING_LINE = Pattern.compile(Pattern.quote(HEADING) + "(\\d{1,9})");
    private static final Pattern LOGIN = Pattern.compile("[^\\p{C}\\p{Z}#\\uFFFD][^\\p{C}\\p{Z}\\uFFFD]*");

    private final Path file;
    private final Path lockFile;

    public AccountFile(Path dataFolder) {
        this.file = dataFolder.resolve("users");
        this.lockFile = dataFolder.resolve(".users.lock");
    }

    public static boolean isLogin(String name) {
        return name.length() <= MAX_LOGIN_LENGTH && LOGIN.matcher(name).matches();
    }

    public static String whyNoLogin(String name) {
        return "found the login \"" + Printable.line(name) + "\", expected one word of up to " + MAX_LOGIN_LENGTH
                + " characters";
    }

    /** In lower case and in order. */
    public List<String> logins() {
        return List.copyOf(read().keySet());
    }

    /** Adds the account or changes its password. Returns whether it is new. */
    public boolean put(String login, String password) {
        if (!isLogin(login)) {
            throw new UserException(whyNoLogin(login));
        }
        if (!isPassword(password)) {
            throw new UserException("expected a password of 1 to " + MAX_PASSWORD_BYTES + " bytes, without NUL");
        }
        PasswordHash hash = PasswordHash.of(password);
        return change(accounts -> accounts.put(keyOf(login), hash) == null);
    }

    /** Returns whether there was such an account. */
    public boolean remove(String login) {
        return read().containsKey(keyOf(login)) && change(accounts -> accounts.remove(keyOf(login)) != null);
    }

    /** HMAC pads its key with NULs, so a password with one at its end would equal the password without. */
    static boolean isPassword(String password) {
        return !password.isEmpty()
                && password.indexOf('\0') < 0
                && password.getBytes(UTF_8).length <= MAX_PASSWORD_BYTES;
    }

    static String keyOf(String login) {
        return login.toLowerCase(Locale.ROOT);
    }

    FileStamp stamp() {
        try {
            return FileStamp.of(file);
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    SortedMap<String, PasswordHash> read() {
        long size = stamp().size();
        if (size > MAX_FILE_BYTES) {
            throw new UserException(
                    file + ": found more than " + (MAX_FILE_BYTES >> 20) + " MB, expected a list of accounts");
        }
        try {
            return size <= 0
                    ? new TreeMap<>()
                    : parse(TextDecoder.decode(Files.readAllBytes(file)).lines().toList());
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    private SortedMap<String, PasswordHash> parse(List<String> lines) {
        Matcher heading =
                HEADING_LINE.matcher(lines.isEmpty() ? "" : lines.get(0).strip());
        if (!heading.matches()) {
            throw corrupt(1, "\"" + HEADING + FORMAT + "\"");
        }
        if (Integer.parseInt(heading.group(1)) > FORMAT) {
            throw new NewerFormatException(file, Integer.parseInt(heading.group(1)), FORMAT);
        }
        SortedMap<String, PasswordHash> accounts = new TreeMap<>();
        for (int i = 1; i < lines.size(); i++) {
            String[] fields = lines.get(i).strip().split("\\s+");
            Optional<PasswordHash> hash = fields.length == 2 ? PasswordHash.parse(fields[1]) : Optional.empty();
            if (hash.isPresent() && isLogin(fields[0])) {
                accounts.put(keyOf(fields[0]), hash.get());
            } else if (!lines.get(i).isBlank()) {
                throw corrupt(i + 1, "a login and a password hash");
            }
        }
        return accounts;
    }

    /** The line is not quoted, since it may hold a hash or a password. */
    private UserException corrupt(int line, String expected) {
        return new UserException(
                file + ":" + line + ": the file is corrupt: expected " + expected + "; mend this line");
    }

    private boolean change(Predicate<Map<String, PasswordHash>> edit) {
        try {
            return WriteLock.holding(lockFile, () -> {
                SortedMap<String, PasswordHash> accounts = read();
                boolean result = edit.test(accounts);
                StringBuilder text = new StringBuilder(HEADING + FORMAT + "\n");
                accounts.forEach((login, hash) -> text.append(login + " " + hash.format() + "\n"));
                byte[] bytes = text.toString().getBytes(UTF_8);
                if (bytes.length > MAX_FILE_BYTES) {
                    throw new IOException("it would grow beyond " + (MAX_FILE_BYTES >> 20) + " MB");
                }
                DurableFiles.replace(file, out -> out.write(bytes));
                return result;
            });
        } catch (IOException e) {
            throw UserException.cannot("write", file, e);
        }
    }
}
