package org.jamesdnsbl.core.spf;

import java.util.List;
import org.apache.james.jspf.core.DNSLookupContinuation;
import org.apache.james.jspf.core.DNSRequest;
import org.apache.james.jspf.core.DNSResponse;
import org.apache.james.jspf.core.SPF1Constants;
import org.apache.james.jspf.core.SPF1Record;
import org.apache.james.jspf.core.SPFChecker;
import org.apache.james.jspf.core.SPFCheckerDNSResponseListener;
import org.apache.james.jspf.core.SPFSession;
import org.apache.james.jspf.core.exceptions.NoneException;
import org.apache.james.jspf.core.exceptions.PermErrorException;
import org.apache.james.jspf.core.exceptions.TempErrorException;
import org.apache.james.jspf.core.exceptions.TimeoutException;
import org.apache.james.jspf.terms.Directive;
import org.apache.james.jspf.terms.Modifier;
import org.apache.james.jspf.terms.RedirectModifier;
import org.jamesdnsbl.core.dns.DnsNames;
import org.jspecify.annotations.Nullable;

/** RFC 7208, section 4: fetches the current domain's record, and puts its terms on the session's stack one by one. */
final class CheckHost implements SPFChecker, SPFCheckerDNSResponseListener {
    private static final int MAX_LABEL = 63;

    private final SpfRecords records = new SpfRecords(this);

    @Override
    public DNSLookupContinuation checkSPF(SPFSession session) throws NoneException {
        String domain = session.getCurrentDomain();
        if (!isDomain(domain)) {
            throw new NoneException(domain.isEmpty() ? "there is no domain to check" : "not a domain name: " + domain);
        }
        return new DNSLookupContinuation(new DNSRequest(domain, DNSRequest.TXT), this);
    }

    private static boolean isDomain(String name) {
        int start = 0;
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', start)) {
            if (dot == start || dot - start > MAX_LABEL) {
                return false;
            }
            start = dot + 1;
        }
        int last = name.length() - start;
        return start > 0
                && last > 0
                && last <= MAX_LABEL
                && name.length() <= DnsNames.MAX_LENGTH
                && name.charAt(0) != '[';
    }

    @Override
    public @Nullable DNSLookupContinuation onDNSResponse(DNSResponse response, SPFSession session)
            throws PermErrorException, NoneException, TempErrorException {
        String domain = session.getCurrentDomain();
        List<String> found;
        try {
            found = response.getResponse().stream().filter(SpfRecords::isRecord).toList();
        } catch (TimeoutException e) {
            throw new TempErrorException("DNS could not tell the record of " + domain);
        }
        if (found.isEmpty()) {
            throw new NoneException(domain + " has no SPF record");
        } else if (found.size() > 1) {
            throw new PermErrorException(domain + " has more than one SPF record");
        }
        try {
            session.pushChecker(new Position(records.parse(found.get(0)), 0));
        } catch (PermErrorException e) {
            throw new PermErrorException("the record of " + domain + " is malformed: " + e.getMessage());
        }
        return null;
    }

    /** Takes up the outcome of the directive before {@code next}, and goes on if that did not match. */
    private record Position(SPF1Record record, int next) implements SPFChecker {
        @Override
        public @Nullable DNSLookupContinuation checkSPF(SPFSession session) {
            List<Directive> directives = record.getDirectives();
            // The mechanism "all" leaves no outcome.
            if (next > 0 && !Boolean.FALSE.equals(session.getAttribute(Directive.ATTRIBUTE_MECHANISM_RESULT))) {
                String qualifier = directives.get(next - 1).getQualifier();
                session.setCurrentResult(qualifier.isEmpty() ? SPF1Constants.PASS : qualifier);
                return null;
            }
            ((SpfEvaluation) session).beginTerm();
            if (next < directives.size()) {
                session.pushChecker(new Position(record, next + 1));
                session.pushChecker(directives.get(next).getMechanism());
                return null;
            }
            for (Modifier modifier : record.getModifiers()) {
                if (modifier instanceof RedirectModifier) {
                    session.pushChecker(modifier);
                    return null;
                }
            }
            session.setCurrentResult(SPF1Constants.NEUTRAL);
            return null;
        }
    }
}
