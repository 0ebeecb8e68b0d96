package org.jamesdnsbl.core.context;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Quantities;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;
import org.jamesdnsbl.core.syntax.Word;
import org.jamesdnsbl.core.tls.TlsRule;

/** How mail is kept for, and handed to, the primaries of a context and of those below it. */
record RelayRules(TlsRule tls, Optional<String> srsDomain, CustomerTerms terms) {
    static final RelayRules NONE = new RelayRules(TlsRule.MAY, Optional.empty(), CustomerTerms.DEFAULT);

    RelayRules refinedBy(Body body, Path folder, Warnings warnings) {
        OptionalLong limit = body.last(Keyword.QUEUE_LIMIT)
                .map(size -> size.says("off") ? OptionalLong.empty() : OptionalLong.of(Quantities.bytes(size.text(0))))
                .orElse(terms.queueLimit());
        Function<String, Duration> duration = Quantities::duration;
        RelayRules refined = new RelayRules(
                body.last(Keyword.RELAY_TLS)
                        .map(rule -> tls(rule, folder, warnings))
                        .orElse(tls),
                value(body, Keyword.SRS, Function.identity(), srsDomain),
                new CustomerTerms(
                        limit,
                        value(body, Keyword.QUEUE_LIFETIME, duration, terms.queueLifetime()),
                        value(body, Keyword.HELD_LIFETIME, duration, terms.heldLifetime()),
                        value(body, Keyword.NOTIFY, Function.identity(), terms.notifyAddress())));
        return refined.equals(this) ? this : refined;
    }

    private static <T> Optional<T> value(Body body, Keyword keyword, Function<String, T> read, Optional<T> inherited) {
        return Optional.ofNullable(
                body.unless("off", keyword, statement -> read.apply(statement.text(0)), inherited.orElse(null)));
    }

    private static TlsRule tls(Statement rule, Path folder, Warnings warnings) {
        return new TlsRule(
                TlsRule.Level.valueOf(rule.text(0).toUpperCase(Locale.ROOT)),
                rule.arguments().stream().skip(1).findFirst().map(name -> caFile(name, folder, warnings)));
    }

    /** A missing one only makes that customer's mail wait, so it stops no load. */
    private static Path caFile(Word name, Path folder, Warnings warnings) {
        Path file = folder.resolve(name.text());
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            warnings.add(
                    name.position(),
                    "the CA file " + Mistakes.quote(name.text())
                            + " cannot be read, so mail for these primaries waits; name a file of PEM certificates");
        }
        return file.toAbsolutePath();
    }
}
