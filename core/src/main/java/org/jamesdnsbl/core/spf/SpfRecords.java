package org.jamesdnsbl.core.spf;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.StringTokenizer;
import org.apache.james.jspf.core.DNSServiceEnabled;
import org.apache.james.jspf.core.MacroExpandEnabled;
import org.apache.james.jspf.core.SPF1Record;
import org.apache.james.jspf.core.SPFCheckEnabled;
import org.apache.james.jspf.core.SPFChecker;
import org.apache.james.jspf.core.SPFRecordParser;
import org.apache.james.jspf.core.exceptions.PermErrorException;
import org.apache.james.jspf.core.exceptions.SPFResultException;
import org.apache.james.jspf.impl.DNSServiceXBillImpl;
import org.apache.james.jspf.impl.DefaultTermDefinition;
import org.apache.james.jspf.parser.RFC4408SPF1Parser;
import org.apache.james.jspf.parser.TermDefinition;
import org.apache.james.jspf.parser.TermsFactory;
import org.apache.james.jspf.terms.AMechanism;
import org.apache.james.jspf.terms.AllMechanism;
import org.apache.james.jspf.terms.Configuration;
import org.apache.james.jspf.terms.ConfigurationEnabled;
import org.apache.james.jspf.terms.ExistsMechanism;
import org.apache.james.jspf.terms.ExpModifier;
import org.apache.james.jspf.terms.IP4Mechanism;
import org.apache.james.jspf.terms.IP6Mechanism;
import org.apache.james.jspf.terms.IncludeMechanism;
import org.apache.james.jspf.terms.MXMechanism;
import org.apache.james.jspf.terms.PTRMechanism;
import org.apache.james.jspf.terms.RedirectModifier;
import org.apache.james.jspf.terms.UnknownModifier;
import org.jspecify.annotations.Nullable;

/** jSPF's parser behind a cache. Its own factory of terms finds classes by name, which fails once they are relocated. */
final class SpfRecords implements TermsFactory {
    static final String VERSION = "v=spf1";

    // jSPF's patterns recurse and backtrack on each character of a term.
    static final int MAX_TERM = 300;
    static final int MAX_RECORD = 8192;

    /** Parsed, a character takes up to 50 bytes. */
    private static final int MAX_CACHED_CHARACTERS = 200_000;

    private static final int CHARACTERS_PER_ENTRY = 20;

    private final SpfMacros macros = new SpfMacros();
    private final SPFChecker checkHost;
    private final SPFRecordParser parser = new RFC4408SPF1Parser(this);
    private final Cache<String, SPF1Record> parsed = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CACHED_CHARACTERS)
            .weigher((String text, SPF1Record record) -> CHARACTERS_PER_ENTRY + text.length())
            .build();

    /** @param checkHost what {@code include} and {@code redirect} call for their domain */
    SpfRecords(SPFChecker checkHost) {
        this.checkHost = checkHost;
    }

    static boolean isRecord(String text) {
        return text.regionMatches(true, 0, VERSION, 0, VERSION.length())
                && (text.length() == VERSION.length() || text.charAt(VERSION.length()) == ' ');
    }

    /** The result is shared, and must not be changed. */
    SPF1Record parse(String text) throws PermErrorException {
        SPF1Record record = parsed.getIfPresent(text);
        if (record == null) {
            String checked = checked(text);
            try {
                record = parser.parse(checked);
            } catch (SPFResultException | RuntimeException e) {
                // Its message goes on to quote the whole grammar.
                throw new PermErrorException(
                        String.valueOf(e.getMessage()).replaceFirst("(?s)(syntactically valid).*", "$1"));
            }
            parsed.put(text, record);
        }
        return record;
    }

    private static String checked(String text) throws PermErrorException {
        if (text.length() > MAX_RECORD) {
            throw new PermErrorException("the record is longer than " + MAX_RECORD + " characters");
        }
        StringBuilder checked = new StringBuilder(VERSION + " ");
        for (StringTokenizer terms = new StringTokenizer(text.substring(VERSION.length()), " ");
                terms.hasMoreTokens(); ) {
            String term = terms.nextToken();
            if (term.length() > MAX_TERM) {
                throw new PermErrorException("a term is longer than " + MAX_TERM + " characters");
            }
            checked.append(SpfMacros.checked(term)).append(' ');
        }
        return checked.toString();
    }

    @Override
    public Object createTerm(Class<?> type, @Nullable Configuration groups) throws PermErrorException {
        Object term;
        try {
            term = type.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("jSPF has no usable " + type, e);
        }
        if (term instanceof MacroExpandEnabled needy) {
            needy.enableMacroExpand(macros);
        }
        if (term instanceof SPFCheckEnabled needy) {
            needy.enableSPFChecking(checkHost);
        }
        if (term instanceof DNSServiceEnabled needy) {
            // ptr reads only its limit of ten names from this, so it needs no resolver.
            needy.enableDNSService(new DNSServiceXBillImpl(null));
        }
        if (term instanceof ConfigurationEnabled needy) {
            needy.config(groups == null || groups.groupCount() == 0 ? null : groups);
        }
        return term;
    }

    @Override
    public Collection<TermDefinition> getMechanismsCollection() {
        return definitions(
                AllMechanism.class,
                AMechanism.class,
                ExistsMechanism.class,
                IncludeMechanism.class,
                IP4Mechanism.class,
                IP6Mechanism.class,
                MXMechanism.class,
                PTRMechanism.class);
    }

    @Override
    public Collection<TermDefinition> getModifiersCollection() {
        return definitions(ExpModifier.class, RedirectModifier.class, UnknownModifier.class);
    }

    private static List<TermDefinition> definitions(Class<?>... types) {
        List<TermDefinition> definitions = new ArrayList<>();
        for (Class<?> type : types) {
            try {
                definitions.add(new DefaultTermDefinition(type));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("jSPF has no usable " + type, e);
            }
        }
        return definitions;
    }
}
