package org.jamesdnsbl.core.dmarc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;

/** The records at and above one domain (RFC 9989, 4.10). */
final class TreeWalk {
    /** Above the domain itself, so that a walk takes eight queries at most. */
    private static final int MAX_LABELS = 7;

    private final String domain;
    private final Map<String, DmarcRecord> records = new LinkedHashMap<>();
    private String top;
    private boolean inDoubt;

    private TreeWalk(String domain) {
        this.domain = domain;
        this.top = domain;
    }

    static CompletableFuture<DnsAnswer> ask(Dns dns, String name) {
        return dns.lookup("_dmarc." + name, RecordType.TXT);
    }

    /** Asks about all names at once, and reads the answers from the domain upward. */
    static CompletableFuture<TreeWalk> from(String domain, Dns dns) {
        List<String> names = new ArrayList<>(List.of(domain));
        for (int labels = Math.min(labels(domain) - 1, MAX_LABELS); labels > 0; labels--) {
            names.add(suffix(domain, labels));
        }
        return new TreeWalk(domain)
                .read(names, names.stream().map(name -> ask(dns, name)).toList(), 0);
    }

    private CompletableFuture<TreeWalk> read(List<String> names, List<CompletableFuture<DnsAnswer>> answers, int at) {
        return answers.get(at).thenCompose(answer -> {
            inDoubt = answer instanceof DnsAnswer.CouldNotTell;
            Optional<DmarcRecord> record = DmarcRecord.among(answer.values());
            if (record.isPresent()) {
                top = names.get(at);
                records.put(top, record.get());
            }
            boolean ends = inDoubt || record.filter(DmarcRecord::marksEdge).isPresent() || at + 1 == names.size();
            return ends ? completedFuture(this) : read(names, answers, at + 1);
        });
    }

    /** Whether DNS could not tell of a name on the way, so that nothing else here holds. */
    boolean isInDoubt() {
        return inDoubt;
    }

    /** Section 4.10.2: the highest name with a record, or the one below it if that is a public suffix. */
    String organisation() {
        DmarcRecord highest = records.get(top);
        boolean suffix = highest != null && highest.isPublicSuffix() && !top.equals(domain);
        return suffix ? suffix(domain, labels(top) + 1) : top;
    }

    /** Section 4.10.1, for a domain without a record of its own: its organisation's, else its public suffix's. */
    Optional<DmarcRecord> inherited() {
        return Optional.ofNullable(records.getOrDefault(organisation(), records.get(top)));
    }

    static int labels(String name) {
        int labels = 1;
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
            labels++;
        }
        return labels;
    }

    /** The last labels of a name; all of it if it has no more. */
    static String suffix(String name, int labels) {
        int dot = name.length();
        for (int i = 0; i < labels && dot >= 0; i++) {
            dot = name.lastIndexOf('.', dot - 1);
        }
        return name.substring(dot + 1);
    }
}
