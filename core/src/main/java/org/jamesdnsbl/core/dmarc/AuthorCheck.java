package org.jamesdnsbl.core.dmarc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dkim.DkimVerdict;
import org.jamesdnsbl.core.dmarc.DmarcVerdict.Result;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.spf.SpfVerdict;

/** DMARC for one author domain. Most mail is proved by that very domain, and needs one query. */
final class AuthorCheck {
    /** A domain for which SPF or DKIM passed or, if not {@code certain}, might have. */
    private record Proof(String domain, boolean strict, boolean certain) {}

    private final Dns dns;
    private final String author;
    private final SpfVerdict spf;
    private final DkimReport dkim;
    private final Supplier<CompletableFuture<TreeWalk>> walk;

    AuthorCheck(Dns dns, String author, SpfVerdict spf, DkimReport dkim) {
        this.dns = dns;
        this.author = author;
        this.spf = spf;
        this.dkim = dkim;
        this.walk = Suppliers.memoize(() -> TreeWalk.from(author, dns));
    }

    CompletableFuture<DmarcVerdict> run() {
        return TreeWalk.ask(dns, author).thenCompose(answer -> {
            if (answer instanceof DnsAnswer.CouldNotTell) {
                return unknownPolicy();
            }
            Optional<DmarcRecord> own = DmarcRecord.among(answer.values());
            return own.isPresent() ? apply(own.get(), true) : walk.get().thenCompose(this::inherit);
        });
    }

    private CompletableFuture<DmarcVerdict> inherit(TreeWalk tree) {
        if (tree.isInDoubt()) {
            return unknownPolicy();
        }
        return tree.inherited()
                .map(record -> apply(record, false))
                .orElseGet(() -> completedFuture(verdict(Result.NONE, DmarcPolicy.NONE)));
    }

    private CompletableFuture<DmarcVerdict> unknownPolicy() {
        return completedFuture(verdict(Result.TEMPERROR, DmarcPolicy.NONE));
    }

    private CompletableFuture<DmarcVerdict> apply(DmarcRecord record, boolean own) {
        if (!record.isUsable()) {
            return completedFuture(verdict(Result.PERMERROR, DmarcPolicy.NONE));
        }
        DmarcPolicy policy = own ? record.forItself() : record.forSubdomain();
        return judge(proofs(record)).thenCompose(result -> {
            if (own || result == Result.PASS || policy == record.forMissingSubdomain()) {
                return completedFuture(verdict(result, policy));
            }
            return dns.lookup(author, RecordType.A).thenCompose(answer -> {
                boolean missing = answer instanceof DnsAnswer.Absent absent && !absent.nameExists();
                return answer instanceof DnsAnswer.CouldNotTell
                        ? unknownPolicy()
                        : completedFuture(verdict(result, missing ? record.forMissingSubdomain() : policy));
            });
        });
    }

    private List<Proof> proofs(DmarcRecord record) {
        List<Proof> proofs = new ArrayList<>();
        if (spf.passed() || spf.inDoubt()) {
            proofs.add(new Proof(spf.domain(), record.isStrictForSpf(), spf.passed()));
        }
        for (DkimVerdict signature : dkim.signatures()) {
            boolean passed = signature.result() == DkimVerdict.Result.PASS;
            if (passed || signature.result() == DkimVerdict.Result.TEMPERROR) {
                proofs.add(new Proof(signature.domain(), record.isStrictForDkim(), passed));
            }
        }
        return proofs;
    }

    /** The best that any proof gives. */
    private CompletableFuture<Result> judge(List<Proof> proofs) {
        if (proofs.stream().anyMatch(proof -> proof.certain() && proof.domain().equals(author))) {
            return completedFuture(Result.PASS);
        }
        CompletableFuture<Result> best = completedFuture(Result.FAIL);
        for (Proof proof : proofs) {
            best = best.thenCombine(judge(proof), BinaryOperator.minBy(Comparator.naturalOrder()));
        }
        return best;
    }

    private CompletableFuture<Result> judge(Proof proof) {
        String other = proof.domain();
        Result ifAligned = proof.certain() ? Result.PASS : Result.TEMPERROR;
        if (other.equals(author)) {
            return completedFuture(ifAligned);
        } else if (proof.strict() || !shares(other, 1)) {
            return completedFuture(Result.FAIL);
        }
        // A forger must not turn a refusal into doubt by breaking its own DNS, so that is asked only if it matters.
        return walk.get().thenCompose(ours -> {
            if (ours.isInDoubt()) {
                return completedFuture(shares(other, 2) ? Result.TEMPERROR : Result.FAIL);
            }
            String organisation = ours.organisation();
            if (!("." + other).endsWith("." + organisation)) {
                return completedFuture(Result.FAIL);
            }
            return TreeWalk.from(other, dns)
                    .thenApply(theirs -> theirs.isInDoubt()
                            ? Result.TEMPERROR
                            : theirs.organisation().equals(organisation) ? ifAligned : Result.FAIL);
        });
    }

    private boolean shares(String other, int labels) {
        return TreeWalk.suffix(other, labels).equals(TreeWalk.suffix(author, labels));
    }

    private DmarcVerdict verdict(Result result, DmarcPolicy policy) {
        String detail =
                switch (result) {
                    case PASS -> "SPF or DKIM proves that this mail is from " + author;
                    case NONE -> author + " has no DMARC policy";
                    case PERMERROR -> "the DMARC record for " + author + " is malformed";
                    case TEMPERROR -> "DNS could not tell whether this mail is from " + author;
                    case FAIL ->
                        "neither SPF nor DKIM proves that this mail is from " + author + ", whose DMARC policy is "
                                + policy.word();
                };
        return new DmarcVerdict(result, author, policy, detail);
    }
}
