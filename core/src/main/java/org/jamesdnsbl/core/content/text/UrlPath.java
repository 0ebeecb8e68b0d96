package org.jamesdnsbl.core.content.text;

import org.jamesdnsbl.core.content.wrappers.Wrappers;
import org.jspecify.annotations.Nullable;

/** Collects what follows a URL's host, and reports the targets that it holds if it is a redirector's. */
final class UrlPath {
    static final int MAX_LENGTH = 8192;
    static final int MAX_WRAPPERS = 4;

    private final Findings findings;
    private final int wrappers;
    private final StringBuilder path = new StringBuilder();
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
        if (host != null && path.length() < MAX_LENGTH) {
            path.appendCodePoint(c);
        }
    }

    void add(char[] chars, int from, int to) {
        if (host != null) {
            path.append(chars, from, Math.max(0, Math.min(to - from, MAX_LENGTH - path.length())));
        }
    }

    void end() {
        if (host == null) {
            return;
        }
        if (path.length() >= MAX_LENGTH) {
            // Half a parameter might hold half a name.
            path.setLength(Math.max(0, Math.max(path.lastIndexOf("&"), path.lastIndexOf("/"))));
        }
        Wrappers.unwrap(host, path.toString(), this::read);
        path.setLength(0);
        host = null;
    }

    private void read(String target) {
        if (targets == null) {
            targets = new PercentDecoder(HostFinder.forTargets(findings, wrappers + 1));
        }
        targets.read(target);
    }
}
