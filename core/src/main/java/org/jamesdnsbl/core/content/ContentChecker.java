package org.jamesdnsbl.core.content;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.lists.ListLookup;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;

/** Runs the content checks of one message for any number of settings. */
public final class ContentChecker implements AutoCloseable {
    public ContentChecker(Settings settings, Dns dns, ListLookup lists) {}

    /** One result for each of the settings, in their order. Fails only on a fault of ours. */
    public CompletableFuture<List<ContentResult>> check(MessageBytes message, List<ContentSettings> settings) {
        return CompletableFuture.failedFuture(new UnsupportedOperationException("content checks are not built yet"));
    }

    @Override
    public void close() {}
}
