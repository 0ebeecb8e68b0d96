package org.jamesdnsbl.core.dkim;

import org.jamesdnsbl.core.dkim.DkimVerdict.Result;

/** One signature after the message has been read: judged already, or waiting for its key. */
sealed interface Claim {
    record Judged(DkimVerdict verdict) implements Claim {}

    /** The body is as it was signed. Nothing of the message is kept but the hash of the signed header. */
    final class Open implements Claim {
        private final DkimSignature signature;
        private final byte[] headerHash;

        Open(DkimSignature signature, byte[] headerHash) {
            this.signature = signature;
            this.headerHash = headerHash;
        }

        DkimSignature signature() {
            return signature;
        }

        DkimVerdict judge(DkimKey key) throws UnusableException {
            return key.verifies(signature, headerHash)
                    ? signature.verdict(Result.PASS, "")
                    : signature.verdict(Result.FAIL, "the header was changed, or the signature is forged");
        }
    }
}
