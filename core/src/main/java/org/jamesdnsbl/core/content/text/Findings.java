package org.jamesdnsbl.core.content.text;

import java.util.List;

/** Hears what a message holds, in order and with repeats. */
public interface Findings {
    /**
     * @param host spelled as {@link org.jamesdnsbl.core.content.hosts.HostNames} does; its suffix may be unknown
     * @param isLink false for a bare name
     */
    void host(String host, boolean isLink);

    /** @param name lower-case, and cut short if it is longer than any tag */
    void startTag(String name);

    /** Passes everything on to each listener. */
    static Findings toAll(List<? extends Findings> listeners) {
        return new Findings() {
            @Override
            public void host(String host, boolean isLink) {
                listeners.forEach(listener -> listener.host(host, isLink));
            }

            @Override
            public void startTag(String name) {
                listeners.forEach(listener -> listener.startTag(name));
            }
        };
    }
}
