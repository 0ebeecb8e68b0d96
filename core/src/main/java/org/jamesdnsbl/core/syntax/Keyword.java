package org.jamesdnsbl.core.syntax;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Every statement of the language: where it may stand, and what its block holds. */
public enum Keyword {
    CONTEXT(Scope.CONTEXT, Block.STATEMENTS),
    ENV_TO(Scope.CONTEXT, Block.ENTRIES),
    ENV_FROM(Scope.CONTEXT, Block.ENTRIES),
    RELAY(Scope.CONTEXT, Block.NONE),
    VERIFY(Scope.CONTEXT, Block.NONE),
    VERIFY_UNREACHABLE(Scope.CONTEXT, Block.NONE),
    DNSBL(Scope.CONTEXT, Block.NONE),
    DNSBL_LIST(Scope.CONTEXT, Block.NONE),
    RBL_DOMAINS(Scope.CONTEXT, Block.NONE),
    RECIPIENTS_REJECT_EXCEPT(Scope.CONTEXT, Block.ENTRIES),
    DNSWL(Scope.CONTEXT, Block.NONE),
    DNSWL_LIST(Scope.CONTEXT, Block.NONE),
    REQUIRE_RDNS(Scope.CONTEXT, Block.NONE),
    GENERIC(Scope.CONTEXT, Block.NONE),
    RDNS_DIGITS(Scope.CONTEXT, Block.NONE),
    WHITE_REGEX(Scope.CONTEXT, Block.NONE),
    AUTOWHITE(Scope.CONTEXT, Block.NONE),
    MODE(Scope.CONTEXT, Block.NONE),
    RATE_LIMIT(Scope.CONTEXT, Block.ENTRIES),
    CONTENT(Scope.CONTEXT, Block.STATEMENTS),

    FILTER(Scope.CONTENT, Block.NONE),
    URIBL(Scope.CONTENT, Block.NONE),
    IGNORE(Scope.CONTENT, Block.ENTRIES),
    TLD(Scope.CONTENT, Block.ENTRIES),
    CCTLD(Scope.CONTENT, Block.ENTRIES),
    HTML_TAGS(Scope.CONTENT, Block.ENTRIES),
    HTML_LIMIT(Scope.CONTENT, Block.NONE),
    HOST_LIMIT(Scope.CONTENT, Block.NONE),
    SPAMASSASSIN(Scope.CONTENT, Block.NONE),
    REQUIRE_MATCH(Scope.CONTENT, Block.NONE),
    DCC_GREYLIST(Scope.CONTENT, Block.NONE),
    DCC_BULK_THRESHOLD(Scope.CONTENT, Block.NONE),

    INCLUDE(Scope.EXPANDED, Block.NONE),
    DCC_TO(Scope.EXPANDED, Block.ENTRIES),
    DCC_FROM(Scope.EXPANDED, Block.ENTRIES),

    // From here on the words are not reserved: a list or a host may bear such a name.
    RELAY_TLS(Scope.CONTEXT, Block.NONE),
    QUEUE_LIMIT(Scope.CONTEXT, Block.NONE),
    QUEUE_LIFETIME(Scope.CONTEXT, Block.NONE),
    HELD_LIFETIME(Scope.CONTEXT, Block.NONE),
    NOTIFY(Scope.CONTEXT, Block.NONE),
    RECIPIENTS(Scope.CONTEXT, Block.ENTRIES),
    CLIENT_LIST(Scope.CONTEXT, Block.ENTRIES),
    VERIFY_WHITE(Scope.CONTEXT, Block.NONE),
    SPF(Scope.CONTEXT, Block.NONE),
    DMARC(Scope.CONTEXT, Block.NONE),
    WHITE_NEEDS_PROOF(Scope.CONTEXT, Block.NONE),
    GREYLIST(Scope.CONTEXT, Block.NONE),
    SRS(Scope.CONTEXT, Block.NONE),
    RSPAMD(Scope.CONTENT, Block.NONE),
    INCLUDE_LIST(Scope.EXPANDED, Block.NONE);

    enum Scope {
        TOP,
        CONTEXT,
        CONTENT,
        /** Replaced by what it names, so never in the tree. */
        EXPANDED
    }

    enum Block {
        NONE,
        STATEMENTS,
        ENTRIES
    }

    private static final Map<String, Keyword> BY_TEXT = new HashMap<>();

    static {
        for (Keyword keyword : values()) {
            BY_TEXT.put(keyword.text(), keyword);
        }
    }

    private final Scope scope;
    private final Block block;

    Keyword(Scope scope, Block block) {
        this.scope = scope;
        this.block = block;
    }

    static Optional<Keyword> of(String word) {
        return Optional.ofNullable(BY_TEXT.get(word.toLowerCase(Locale.ROOT)));
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean mayStandIn(Scope place) {
        return scope == place || this == INCLUDE || (this == CONTEXT && place == Scope.TOP);
    }

    /** Whether the word, at the start of a line, is never an argument of the statement before it. */
    boolean isReserved() {
        return compareTo(RELAY_TLS) < 0;
    }

    Block block() {
        return block;
    }
}
