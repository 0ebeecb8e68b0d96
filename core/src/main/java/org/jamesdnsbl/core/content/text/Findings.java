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

    /**
     * A page or file that a link holds. The reader of MIME hears this and decodes it; other listeners need not.
     *
     * @param url what follows {@code data:}
     * @param isWhole false if only its beginning was kept
     */
    default void dataUrl(String url, boolean isWhole) {}

    /** For HTML that is no part of the message's own, whose tags must not refuse it. */
    default Findings withoutTags() {
        Findings listener = this;
        return new Findings() {
            @Override
            public void host(String host, boolean isLink) {
                listener.host(host, isLink);
            }

            @Override
            public void startTag(String name) {}

            @Override
            public void dataUrl(String url, boolean isWhole) {
                listener.dataUrl(url, isWhole);
            }
        };
    }

    /** Passes hosts and tags on to each listener. */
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
