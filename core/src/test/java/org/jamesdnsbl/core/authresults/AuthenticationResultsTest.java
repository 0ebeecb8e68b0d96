package org.jamesdnsbl.core.authresults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dkim.DkimVerdict;
import org.jamesdnsbl.core.dmarc.DmarcPolicy;
import org.jamesdnsbl.core.dmarc.DmarcVerdict;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jamesdnsbl.harness.Python;
import org.junit.jupiter.api.Test;

class AuthenticationResultsTest {
    private static final String AUTHRES = """
            import authres, sys
            for result in authres.AuthenticationResultsHeader.parse(sys.stdin.read()).results:
                print(result.method, result.result, *(f'{each.name}:{each.value}' for each in result.properties))
            """;

    private static String spf(String domain, boolean byHelo) {
        return AuthenticationResults.of(new SpfVerdict(SpfVerdict.Result.NONE, domain, byHelo, false, ""));
    }

    @Test
    void anotherParserReadsWhatWeMeantAndNothingThatASenderMadeUp() {
        DkimReport signed = new DkimReport(
                List.of(
                        new DkimVerdict(DkimVerdict.Result.PASS, "example.net", "mail", "Ab/+cdef", ""),
                        new DkimVerdict(DkimVerdict.Result.PERMERROR, "", "", "", "malformed signature")),
                List.of());
        List<String> results = new ArrayList<>(
                List.of(spf("example.org", false), spf("mx.example.org", true), spf("x; dmarc=pass", true)));
        results.addAll(AuthenticationResults.of(
                signed, new DmarcVerdict(DmarcVerdict.Result.FAIL, "example.org", DmarcPolicy.REJECT, "")));
        results.addAll(AuthenticationResults.of(
                new DkimReport(List.of(), List.of()),
                new DmarcVerdict(DmarcVerdict.Result.PERMERROR, "", DmarcPolicy.NONE, "")));

        assertThat(Python.run(AUTHRES, "Authentication-Results: mx2.example.net; " + String.join("; ", results)))
                .containsExactly(
                        "spf none mailfrom:example.org",
                        "spf none helo:mx.example.org",
                        "spf none",
                        "dkim pass d:example.net s:mail b:Ab/+cdef",
                        "dkim permerror",
                        "dmarc fail from:example.org dmarc:reject",
                        "dkim none",
                        "dmarc permerror");
    }
}
