package org.jamesdnsbl.core.autowhite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.settings.Folders;

/** The files that the server keeps for itself. Lines of autowhite added to one would lock out logins or lose mail. */
final class ServerFiles {
    /** Directly in the configuration or data folder, with their journals, locks and copies; a folder with all in it. */
    private static final Pattern AT_THE_TOP = Pattern.compile(
            "(?:users|tokens|incoming|last-good)(?:\\.(?:lock|tmp|new))?"
                    + "|(?:queue|state|history|tokens)\\.db.*|dnsbl\\.conf|\\.autowhite\\.lock|\\.users.*|\\.tokens.*|\\.last-good");

    /** Wherever they lie: settings, keys and secrets. */
    private static final Pattern ANYWHERE =
            Pattern.compile(".*\\.(?:properties|xml|pem|key|crt|token|secret|password)");

    private ServerFiles() {}

    /** @param name relative to either folder, or absolute */
    static boolean includes(Path name) {
        Path plain = name.normalize();
        Path last = plain.getFileName();
        return last != null
                && (matches(ANYWHERE, last)
                        || (!plain.isAbsolute() && !plain.startsWith("..") && matches(AT_THE_TOP, plain.getName(0))));
    }

    /** Follows links and {@code ..}, so looks at the disk. */
    static boolean includes(Folders folders, Path file) {
        Path real = real(file);
        Path conf = real(folders.conf());
        Path data = real(folders.data());
        return includes(real)
                || (real.startsWith(conf) && !real.startsWith(data) && includes(conf.relativize(real)))
                || (real.startsWith(data) && includes(data.relativize(real)));
    }

    private static boolean matches(Pattern names, Path name) {
        return names.matcher(name.toString().toLowerCase(Locale.ROOT)).matches();
    }

    /** The real path of as much as exists, and the rest as written. */
    private static Path real(Path file) {
        Path absolute = file.toAbsolutePath();
        try {
            return absolute.toRealPath();
        } catch (IOException notThereYet) {
            Path parent = absolute.getParent();
            return parent == null ? absolute : beyondLink(real(parent).resolve(absolute.getFileName()));
        }
    }

    /** A link may lead to a store that is not made yet. */
    private static Path beyondLink(Path file) {
        try {
            return file.resolveSibling(Files.readSymbolicLink(file)).normalize();
        } catch (IOException noLink) {
            return file.normalize();
        }
    }
}
