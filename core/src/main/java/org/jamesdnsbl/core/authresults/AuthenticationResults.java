package org.jamesdnsbl.core.authresults;

import com.google.common.base.CharMatcher;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dkim.DkimVerdict;
import org.jamesdnsbl.core.dmarc.DmarcVerdict;
import org.jamesdnsbl.core.spf.SpfVerdict;

/**
 * Writes the field, one result a line, with no line end after the last. Of what a sender chose, only plain domain names
 * and base64 enter it, so nothing can pose as another result.
 */
public final class AuthenticationResults {
    public static final String NAME = "Authentication-Results";

    private static final String NEXT = ";\r\n\t";
    private static final int MAX_NAME = 253;
    private static final CharMatcher IN_NAME = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("-_."))
            .precomputed();

    private AuthenticationResults() {}

    public static String field(String hostname, SpfVerdict spf) {
        return NAME + ": " + value(hostname, spf);
    }

    public static String field(String hostname, SpfVerdict spf, DkimReport dkim, DmarcVerdict dmarc) {
        return NAME + ": " + value(hostname, spf, dkim, dmarc);
    }

    public static String value(String hostname, SpfVerdict spf) {
        return hostname + NEXT + "spf=" + spf.result().word()
                + property(spf.byHelo() ? "smtp.helo" : "smtp.mailfrom", spf.domain());
    }

    public static String value(String hostname, SpfVerdict spf, DkimReport dkim, DmarcVerdict dmarc) {
        StringBuilder text = new StringBuilder(value(hostname, spf));
        if (dkim.signatures().isEmpty()) {
            text.append(NEXT).append("dkim=none");
        }
        for (DkimVerdict signature : dkim.signatures()) {
            text.append(NEXT).append("dkim=").append(signature.result().word());
            if (!signature.detail().isEmpty()) {
                text.append(" (").append(signature.detail()).append(')');
            }
            text.append(property("header.d", signature.domain())).append(property("header.s", signature.selector()));
            if (!signature.tag().isEmpty()) {
                text.append(" header.b=\"").append(signature.tag()).append('"');
            }
        }
        text.append(NEXT)
                .append("dmarc=")
                .append(dmarc.result().word())
                .append(property("header.from", dmarc.domain()));
        if (dmarc.result() == DmarcVerdict.Result.FAIL) {
            text.append(" policy.dmarc=").append(dmarc.policy().word());
        }
        return text.toString();
    }

    private static String property(String name, String domain) {
        boolean plain = !domain.isEmpty() && domain.length() <= MAX_NAME && IN_NAME.matchesAllOf(domain);
        return plain ? " " + name + "=" + domain : "";
    }
}
