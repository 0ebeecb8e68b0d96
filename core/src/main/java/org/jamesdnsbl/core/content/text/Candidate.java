package org.jamesdnsbl.core.content.text;

import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jamesdnsbl.core.content.hosts.Suffixes;
import org.jspecify.annotations.Nullable;

/**
 * Characters that may be a host.
 *
 * @param afterScheme whether they stand where a URL has its host, so that {@code 3221225985} is an address
 */
record Candidate(String written, boolean afterScheme, boolean isLink) {
    /** Whether the Public Suffix List would make a host of it. */
    boolean isPublic() {
        return Suffixes.isPublic(host(written));
    }

    /** Returns the host that it reported last, if any. */
    @Nullable
    String reportTo(Findings findings) {
        if (Characters.firstBeyondAscii(written) < 0) {
            return report(host(written), findings);
        }
        String name = isLink ? written : ScriptBreaks.bareName(written);
        String host = report(host(name), findings);
        int end = Suffixes.isPublic(host) ? -1 : ScriptBreaks.endOfName(name, afterScheme);
        return end > 0 ? report(HostNames.ofBareName(name.substring(0, end)), findings) : host;
    }

    private @Nullable String host(String text) {
        return afterScheme ? HostNames.ofUrl(text) : HostNames.ofBareName(text);
    }

    private @Nullable String report(@Nullable String host, Findings findings) {
        if (host != null) {
            findings.host(host, isLink);
        }
        return host;
    }
}
