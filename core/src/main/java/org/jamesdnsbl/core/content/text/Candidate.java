package org.jamesdnsbl.core.content.text;

import com.google.common.base.CharMatcher;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jamesdnsbl.core.content.hosts.Suffixes;
import org.jspecify.annotations.Nullable;

/**
 * Characters that may be a host.
 *
 * @param afterScheme whether they stand where a URL has its host, so that {@code 3221225985} is an address
 */
record Candidate(String written, boolean afterScheme, boolean isLink) {
    private static final CharMatcher NOT_ASCII = CharMatcher.ascii().negate();

    /** Whether the Public Suffix List would make a host of it. */
    boolean isPublic() {
        return Suffixes.isPublic(host(written));
    }

    void reportTo(Findings findings) {
        String host = host(written);
        report(host, findings);
        // A trade mark sign or a misread character may cling to the end of a URL.
        int clinging = afterScheme ? NOT_ASCII.indexIn(written) : -1;
        if (clinging > 0 && !Suffixes.isPublic(host)) {
            report(HostNames.ofBareName(written.substring(0, clinging)), findings);
        }
    }

    private @Nullable String host(String text) {
        return afterScheme ? HostNames.ofUrl(text) : HostNames.ofBareName(text);
    }

    private void report(@Nullable String host, Findings findings) {
        if (host != null) {
            findings.host(host, isLink);
        }
    }
}
