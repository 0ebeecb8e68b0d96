package org.jamesdnsbl.core.authresults;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dkim.DkimVerdict;
import org.jamesdnsbl.core.dmarc.DmarcVerdict;
import org.jamesdnsbl.core.dns.DnsNames;
import org.jamesdnsbl.core.spf.SpfVerdict;

/**
 * Writes the results that follow our name in the field, such as {@code spf=pass smtp.mailfrom=example.org}. Of what a
 * sender chose, only plain domain names and base64 enter one, so nothing can pose as another result.
 */
public final class AuthenticationResults {

    private AuthenticationResults() {}

    public static String of(SpfVerdict spf) {
        return "spf=" + spf.result().word() + property(spf.byHelo() ? "smtp.helo" : "smtp.mailfrom", spf.domain());
    }

    /** One for each signature, or {@code dkim=none}, and then one for DMARC. */
    public static List<String> of(DkimReport dkim, DmarcVerdict dmarc) {
        List<String> results = new ArrayList<>();
        dkim.signatures().forEach(signature -> results.add(of(signature)));
        if (results.isEmpty()) {
            results.add("dkim=none");
        }
        boolean failed = dmarc.result() == DmarcVerdict.Result.FAIL;
        results.add("dmarc=" + dmarc.result().word() + property("header.from", dmarc.domain())
                + (failed ? " policy.dmarc=" + dmarc.policy().word() : ""));
        return results;
    }

    private static String of(DkimVerdict signature) {
        return "dkim=" + signature.result().word()
                + (signature.detail().isEmpty() ? "" : " (" + signature.detail() + ")")
                + property("header.d", signature.domain())
                + property("header.s", signature.selector())
                + (signature.tag().isEmpty() ? "" : " header.b=\"" + signature.tag() + '"');
    }

    private static String property(String name, String domain) {
        boolean plain = DnsNames.isPlain(domain);
        return plain ? " " + name + "=" + domain : "";
    }
}
