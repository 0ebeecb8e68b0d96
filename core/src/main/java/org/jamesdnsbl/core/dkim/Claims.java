package org.jamesdnsbl.core.dkim;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jamesdnsbl.core.dkim.DkimVerdict.Result;
import org.jamesdnsbl.core.support.MessageBytes;

/** All that can be said of a message's signatures without DNS. */
record Claims(List<Claim> claims, List<String> fromFields) {
    static final int MAX_SIGNATURES = 10;

    /** Reads the message once, and its body only if a signature needs it. May block on the disk. */
    static Claims read(MessageBytes message, long nowSeconds) throws IOException {
        try (MessageCursor cursor = new MessageCursor(message)) {
            HeaderFields header = HeaderFields.read(cursor);
            if (header.isSigned() && !header.isWhole()) {
                Claim tooLarge = new Claim.Judged(DkimVerdict.unreadable("the header is too large"));
                return new Claims(List.of(tooLarge), header.fromValues());
            }
            List<String> fields = header.named(DkimSignature.FIELD_NAME);
            Map<Boolean, BodyHash> bodies = new HashMap<>();
            List<Supplier<Claim>> afterBody = new ArrayList<>();
            for (String field : fields.subList(0, Math.min(fields.size(), MAX_SIGNATURES))) {
                try {
                    DkimSignature signature = DkimSignature.parse(field);
                    BodyHash body = bodies.computeIfAbsent(signature.hasRelaxedBody(), BodyHash::new);
                    afterBody.add(() -> claim(signature, header, body, nowSeconds));
                } catch (UnusableException e) {
                    afterBody.add(() -> new Claim.Judged(DkimSignature.refused(field, String.valueOf(e.getMessage()))));
                }
            }
            hash(cursor, List.copyOf(bodies.values()));
            return new Claims(afterBody.stream().map(Supplier::get).toList(), header.fromValues());
        }
    }

    private static void hash(MessageCursor cursor, List<BodyHash> bodies) throws IOException {
        if (!bodies.isEmpty()) {
            cursor.readRest((bytes, from, to) -> {
                for (BodyHash body : bodies) {
                    body.add(bytes, from, to);
                }
            });
        }
        for (BodyHash body : bodies) {
            body.finish();
        }
    }

    private static Claim claim(DkimSignature signature, HeaderFields header, BodyHash body, long nowSeconds) {
        long length = signature.bodyLength() == DkimSignature.NO_LIMIT ? body.length() : signature.bodyLength();
        if (signature.expires() < nowSeconds) {
            return new Claim.Judged(signature.verdict(Result.FAIL, "the signature has expired"));
        } else if (length < body.length()) {
            return new Claim.Judged(signature.verdict(Result.POLICY, "part of the body is not signed"));
        } else if (length > body.length() || !body.is(signature.bodyHash())) {
            return new Claim.Judged(signature.verdict(Result.FAIL, "the body was changed"));
        } else if (header.named("from").size() > Collections.frequency(signature.signedFields(), "from")) {
            // RFC 6376, 8.15: a reader would show the one on top, which anyone could have added.
            return new Claim.Judged(signature.verdict(Result.POLICY, "a From field is not signed"));
        }
        return new Claim.Open(signature, SignedHeader.hash(header, signature));
    }
}
