package org.jamesdnsbl.core.context;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.content.ContentSettings.Limit;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;
import org.jspecify.annotations.Nullable;

/** A context's {@code content} blocks. The settings pass on to its children even where content is off. */
record ContentRules(boolean on, boolean requiresMatch, ContentSettings settings) {
    static final ContentRules OFF = new ContentRules(false, false, ContentSettings.BUILT_IN);

    /** Thousands of customers may include the same file of suffixes or tags. */
    private static final Interner<Set<String>> SETS = Interners.newWeakInterner();

    ContentRules refinedBy(Body context, Warnings warnings) {
        List<Statement> blocks = context.all(Keyword.CONTENT);
        if (blocks.isEmpty()) {
            return this;
        }
        Body body = new Body(
                blocks.stream().flatMap(block -> block.statements().stream()).toList());
        ContentSettings refined = new ContentSettings(
                lists(body.all(Keyword.FILTER), Zone.Kind.ADDRESSES, settings.filters(), warnings),
                lists(body.all(Keyword.URIBL), Zone.Kind.NAMES, settings.uribls(), warnings),
                names(body.all(Keyword.IGNORE)).orElse(settings.ignored()),
                names(body.all(Keyword.TLD)).orElse(settings.tlds()),
                names(body.all(Keyword.CCTLD)).orElse(settings.cctlds()),
                names(body.all(Keyword.HTML_TAGS)).orElse(settings.htmlTags()),
                limit(body.last(Keyword.HTML_LIMIT), settings.htmlLimit()),
                limit(body.last(Keyword.HOST_LIMIT), settings.hostLimit()),
                limit(body.last(Keyword.SPAMASSASSIN), settings.spamLimit()),
                limit(body.last(Keyword.RSPAMD), settings.rspamdLimit()));
        return new ContentRules(
                context.says(Keyword.CONTENT, "on", on),
                body.says(Keyword.REQUIRE_MATCH, "yes", requiresMatch),
                refined.equals(settings) ? settings : refined);
    }

    private static List<ListEntry> lists(
            List<Statement> stated, Zone.Kind kind, List<ListEntry> inherited, Warnings warnings) {
        return stated.isEmpty()
                ? inherited
                : stated.stream()
                        .flatMap(statement -> ListRules.unnamedEntries(statement, kind, warnings).stream())
                        .toList();
    }

    private static Optional<Set<String>> names(List<Statement> blocks) {
        Set<String> names = new HashSet<>();
        blocks.forEach(block -> block.entries().forEach(entry -> names.add(entry.key())));
        return blocks.isEmpty() ? Optional.empty() : Optional.of(SETS.intern(Collections.unmodifiableSet(names)));
    }

    private static @Nullable Limit limit(Optional<Statement> stated, @Nullable Limit inherited) {
        if (stated.isEmpty()) {
            return inherited;
        }
        Statement limit = stated.get();
        return switch (limit.text(0)) {
            case "off", "0" -> null;
            case "on" -> new Limit(limit.number(1), limit.text(2), limit.position());
            case "soft" -> new Limit(limit.number(1), null, limit.position());
            default -> new Limit(limit.number(0), null, limit.position());
        };
    }
}
