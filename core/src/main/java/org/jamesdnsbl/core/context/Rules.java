package org.jamesdnsbl.core.context;

import com.google.re2j.Pattern;
import java.nio.file.Path;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Quantities;
import org.jamesdnsbl.core.syntax.Regexes;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;
import org.jamesdnsbl.core.verify.VerifyRule;
import org.jspecify.annotations.Nullable;

/** A context's settings. Each is its own statement if it has one, else its parent's; those named "own" never pass on. */
record Rules(
        ListRules lists,
        ContentRules content,
        NameRules names,
        Optional<WhiteRegex> whiteRegex,
        Optional<RateTable> rates,
        boolean observes,
        boolean defersUnverified,
        boolean verifiesWhite,
        SenderAuthRules senderAuth,
        @Nullable GreylistRule greylist,
        Mailboxes mailboxes,
        ClientTable clients,
        RelayRules relay,
        Optional<VerifyRule> ownVerify,
        Optional<AutoWhiteRule> ownAutoWhite) {
    /** What a top-level context inherits. */
    static final Rules NONE = new Rules(
            ListRules.NONE,
            ContentRules.OFF,
            NameRules.NONE,
            Optional.empty(),
            Optional.empty(),
            false,
            false,
            false,
            SenderAuthRules.NONE,
            null,
            Mailboxes.NONE,
            ClientTable.NONE,
            RelayRules.NONE,
            Optional.empty(),
            Optional.empty());

    record WhiteRegex(Pattern pattern, Position position) {
        boolean matches(Address sender) {
            return pattern.matcher(sender.withoutBatv().key()).find()
                    || pattern.matcher(sender.toString()).find();
        }
    }

    Rules refinedBy(Body body, Path folder, Warnings warnings) {
        boolean defers = body.says(Keyword.VERIFY_UNREACHABLE, "defer", defersUnverified);
        RelayRules relaying = relay.refinedBy(body, folder, warnings);
        return new Rules(
                lists.refinedBy(body, warnings),
                content.refinedBy(body, warnings),
                namesRefinedBy(body),
                body.last(Keyword.WHITE_REGEX)
                        .map(regex -> new WhiteRegex(Regexes.compile(regex.text(0)), regex.position()))
                        .or(() -> whiteRegex),
                RateTable.of(body).or(() -> rates),
                body.says(Keyword.MODE, "observe", observes),
                defers,
                body.says(Keyword.VERIFY_WHITE, "yes", verifiesWhite),
                senderAuth.refinedBy(body),
                body.unless(
                        "off",
                        Keyword.GREYLIST,
                        rule -> new GreylistRule(Quantities.duration(rule.text(0)), rule.position()),
                        greylist),
                mailboxes.refinedBy(body),
                clients.refinedBy(body),
                relaying,
                body.last(Keyword.VERIFY)
                        .map(verify -> new VerifyRule(
                                Endpoint.parse(verify.text(0), Endpoint.SMTP_PORT),
                                defers,
                                verify.position(),
                                relaying.tls())),
                body.last(Keyword.AUTOWHITE)
                        .map(rule -> new AutoWhiteRule(rule.number(0), rule.text(1), rule.position())));
    }

    private NameRules namesRefinedBy(Body body) {
        Position requireRdns = body.says(Keyword.REQUIRE_RDNS, "yes", names.requireRdns() != null)
                ? body.last(Keyword.REQUIRE_RDNS).map(Statement::position).orElse(names.requireRdns())
                : null;
        return new NameRules(
                requireRdns,
                body.last(Keyword.GENERIC)
                        .map(rule ->
                                new NameRules.Generic(Regexes.compile(rule.text(0)), rule.text(1), rule.position()))
                        .orElse(names.generic()),
                body.last(Keyword.RDNS_DIGITS)
                        .map(rule -> new NameRules.Digits(rule.number(0), rule.text(1), rule.position()))
                        .orElse(names.digits()));
    }
}
