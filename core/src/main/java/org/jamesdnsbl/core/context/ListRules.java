package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jamesdnsbl.core.lists.CodeFilter;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.lists.ListEntry.Action;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Entries;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.ListUse;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;
import org.jamesdnsbl.core.syntax.Word;
import org.jspecify.annotations.Nullable;

/** The DNS lists that a context asks about the client, and the definitions that it and its children can name. */
record ListRules(
        Definitions definitions,
        List<ListEntry> allowing,
        List<ListEntry> blocking,
        List<ListEntry> walk,
        EntryIndex excepted) {
    static final ListRules NONE =
            new ListRules(new Definitions(Map.of(), null), List.of(), List.of(), List.of(), EntryIndex.EMPTY);

    /** One context's {@code dnsbl} and {@code dnswl} statements, which hide its ancestors' of the same name. */
    record Definitions(Map<String, Statement> own, @Nullable Definitions outer) {
        Definitions with(List<Statement> statements) {
            Map<String, Statement> added = new HashMap<>();
            statements.forEach(statement -> added.put(key(statement.keyword(), statement.text(0)), statement));
            return added.isEmpty() ? this : new Definitions(added, this);
        }

        Statement find(Keyword kind, String name, Position use) {
            for (Definitions scope = this; scope != null; scope = scope.outer) {
                Statement found = scope.own.get(key(kind, name));
                if (found != null) {
                    return found;
                }
            }
            throw Mistakes.at(
                    use,
                    Mistakes.quoteHidingZones(name),
                    "the name of a " + kind.text() + " that this context or an ancestor defines"
                            + (name.contains(",") ? Mistakes.advice(",") : Mistakes.advice(name)));
        }

        private static String key(Keyword kind, String name) {
            return kind + " " + name;
        }
    }

    ListRules refinedBy(Body body, Warnings warnings) {
        List<Statement> defined = body.all(Keyword.DNSBL, Keyword.DNSWL);
        defined.forEach(definition -> ListAdvice.checkZone(zone(definition), definition.position(), warnings));
        Definitions visible = definitions.with(defined);

        List<Statement> allowLists = body.all(Keyword.DNSWL_LIST);
        List<ListEntry> allow = allowLists.isEmpty()
                ? allowing
                : allowLists.stream()
                        .flatMap(list -> list.arguments().stream())
                        .map(word -> allowEntry(word, visible))
                        .toList();
        List<Statement> blockLists = body.all(Keyword.DNSBL_LIST, Keyword.RBL_DOMAINS);
        List<ListEntry> block = blockLists.isEmpty()
                ? blocking
                : blockLists.stream()
                        .flatMap(list -> blockEntries(list, visible, warnings))
                        .toList();
        List<Statement> exceptions = body.all(Keyword.RECIPIENTS_REJECT_EXCEPT);
        return new ListRules(
                visible,
                allow,
                block,
                allowLists.isEmpty() && blockLists.isEmpty()
                        ? walk
                        : Stream.concat(allow.stream(), block.stream()).toList(),
                exceptions.isEmpty() ? excepted : EntryIndex.of(Entries.of(exceptions)));
    }

    /** The entries of a statement that names zones itself: {@code rbl_domains}, {@code filter} or {@code uribl}. */
    static List<ListEntry> unnamedEntries(Statement statement, Zone.Kind kind, Warnings warnings) {
        List<ListEntry> entries = new ArrayList<>();
        for (ListUse use : ListUse.parseZones(statement.text(0))) {
            Zone zone = Zone.unnamed(use.target(), kind);
            ListAdvice.checkZone(zone, statement.position(), warnings);
            ListAdvice.checkFilter(zone, use.filter(), statement.position(), warnings);
            String message = statement.arguments().size() > 1 ? statement.text(1) : null;
            entries.add(new ListEntry(zone, use.filter(), use.action(), message, statement.position()));
        }
        return entries;
    }

    private static ListEntry allowEntry(Word name, Definitions visible) {
        Statement definition = visible.find(Keyword.DNSWL, name.text(), name.position());
        CodeFilter level = new CodeFilter(Set.of(), 0, definition.number(2));
        return new ListEntry(zone(definition), level, Action.ACCEPT, null, name.position());
    }

    private static Stream<ListEntry> blockEntries(Statement list, Definitions visible, Warnings warnings) {
        if (list.keyword() == Keyword.RBL_DOMAINS) {
            return unnamedEntries(list, Zone.Kind.ADDRESSES, warnings).stream();
        }
        return list.arguments().stream().map(word -> {
            ListUse use = ListUse.parseName(word.text());
            Statement definition = visible.find(Keyword.DNSBL, use.target(), word.position());
            ListAdvice.checkFilter(zone(definition), use.filter(), word.position(), warnings);
            boolean hasMessage =
                    definition.arguments().size() > 2 && !definition.text(2).isBlank();
            String message = hasMessage ? definition.text(2) : null;
            return new ListEntry(zone(definition), use.filter(), use.action(), message, word.position());
        });
    }

    private static Zone zone(Statement definition) {
        return new Zone(definition.text(0), definition.text(1), Zone.Kind.ADDRESSES);
    }
}
