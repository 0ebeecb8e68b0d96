package org.jamesdnsbl.core.dkim;

import java.util.List;
import org.jamesdnsbl.core.dkim.DkimVerdict.Result;

/**
 * What one reading of a message found.
 *
 * @param signatures from the top of the header, ten at most
 * @param fromFields the value of each {@code From} field, unfolded, for DMARC
 */
public record DkimReport(List<DkimVerdict> signatures, List<String> fromFields) {
    /** Whether a signature by exactly this domain passed. */
    public boolean proves(String domain) {
        return has(Result.PASS, domain);
    }

    /** Whether one might have, had DNS told its key. */
    public boolean mightProve(String domain) {
        return has(Result.TEMPERROR, domain);
    }

    private boolean has(Result result, String domain) {
        return signatures.stream()
                .anyMatch(signature ->
                        signature.result() == result && signature.domain().equals(domain));
    }
}
