package org.jamesdnsbl.core.content.text;

import java.util.Arrays;
import org.jamesdnsbl.core.content.wrappers.Wrappers;
import org.jspecify.annotations.Nullable;

/** Collects what follows a URL's host, and reports the targets that it holds if it is a redirector's. */
final class UrlPath {
    static final int MAX_LENGTH = 8192;
    static final int MAX_WRAPPERS = 4;

    private final Findings findings;
    private final int wrappers;
    private char[] path = new char[128];
    private int length;
    private @Nullable String host;
    private @Nullable TextSink targets;

    /** @param wrappers how many lie around this URL */
    UrlPath(Findings findings, int wrappers) {
        this.findings = findings;
        this.wrappers = wrappers;
    }

    /** Ends the URL before. Null stands for a URL with no host, such as a relative one, which leads nowhere. */
    void begin(@Nullable String urlHost) {
        end();
        host = wrappers < MAX_WRAPPERS ? urlHost : null;
    }

    void add(int c) {
        if (roomFor(2) == 2) {
            length += Character.toChars(c, path, length);
        }
    }

    void add(char[] chars, int from, int to) {
        int count = roomFor(to - from);
        System.arraycopy(chars, from, path, length, count);
        length += count;
    }

    void end() {
        if (host == null) {
            return;
        }
        String text = new String(path, 0, length);
        if (length >= MAX_LENGTH - 1) {
            // Half a parameter might hold half a name.
            int last = MAX_LENGTH - 2;
            text = text.substring(0, Math.max(0, Math.max(text.lastIndexOf('&', last), text.lastIndexOf('/', last))));
        }
        Wrappers.unwrap(host, text, this::read);
        length = 0;
        host = null;
    }

    /** Returns how many of the characters are kept. */
    private int roomFor(int wanted) {
        int count = host == null ? 0 : Math.min(wanted, MAX_LENGTH - length);
        if (length + count > path.length) {
            path = Arrays.copyOf(path, 2 * (length + count));
        }
        return count;
    }

    private void read(String target) {
        if (targets == null) {
            targets = new PercentDecoder(HostFinder.forTargets(findings, wrappers + 1));
        }
        targets.read(target);
    }
}
