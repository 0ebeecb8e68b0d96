package org.jamesdnsbl.server.postfix;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jamesdnsbl.server.postfix.LookupTable.Row;

/** The restriction lists that Postfix walks for a recipient. A permit ends its own list alone; a refusal ends all. */
final class Restrictions {
    private static final List<String> STAGES = List.of("client", "helo", "sender", "relay", "recipient");
    private static final int MAX_WORDS = 10_000;
    private static final Set<String> ACCESS =
            Set.of("check_client_access", "check_sender_access", "check_recipient_access");
    private static final Set<String> WITHOUT_TABLE = Set.of(
            "reject_rbl_client",
            "permit_dnswl_client",
            "permit_mynetworks",
            "reject_unknown_client_hostname",
            "reject_unverified_recipient",
            "reject_unlisted_recipient",
            "reject_unauth_destination",
            "defer_unauth_destination");

    /** @param warns it follows {@code warn_if_reject} */
    record Restriction(String name, String argument, Optional<LookupTable> table, boolean warns) {
        boolean is(String wanted) {
            return name.equals(wanted);
        }

        /** What both a white sender and an accepted client skip here. */
        boolean asksDns() {
            return !warns && (is("reject_rbl_client") || is("reject_unknown_client_hostname"));
        }
    }

    /** What a row of an access table, or all the lists together, say. */
    enum Access {
        PERMIT,
        REJECT,
        DUNNO
    }

    private final List<List<Restriction>> lists = new ArrayList<>();
    private final Omissions omissions;
    private boolean relaysForMyNetworks = true;

    Restrictions(MainCf main, TableSources tables, Omissions omissions) {
        this.omissions = omissions;
        for (String stage : STAGES) {
            List<Restriction> list = read(stage, main, tables);
            lists.add(list);
            relaysForMyNetworks &= list.stream()
                    .takeWhile(step -> !step.is("permit_mynetworks"))
                    .noneMatch(step -> step.name().endsWith("_unauth_destination"));
        }
    }

    private List<Restriction> read(String stage, MainCf main, TableSources tables) {
        String parameter = "smtpd_" + stage + "_restrictions";
        List<String> classes = main.words("smtpd_restriction_classes");
        Deque<String> words = new ArrayDeque<>(main.words(parameter));
        List<Restriction> list = new ArrayList<>();
        boolean warns = false;
        for (int read = 0; !words.isEmpty() && read < MAX_WORDS; read++) {
            String word = TableSources.isTable(words.element()) ? "check_" + stage + "_access" : words.remove();
            String name = word.toLowerCase(Locale.ROOT).replaceFirst("^reject_unknown_client$", "$0_hostname");
            String argument =
                    name.matches("check_(?!relay_domains|recipient_maps).*|(reject|permit)_(rbl|rhs|dnswl).*|sleep")
                                    && !words.isEmpty()
                            ? words.remove()
                            : "";
            if (classes.contains(word)) {
                List<String> inner = main.words(word);
                for (int i = inner.size() - 1; i >= 0; i--) {
                    words.push(inner.get(i));
                }
            } else if (name.matches("permit|permit_auth_destination|reject|defer") && !warns) {
                // The list ends here for a relay domain, and nobody is let relay by what follows.
                if (!name.equals("permit")) {
                    list.add(new Restriction("reject_unauth_destination", "", Optional.empty(), false));
                }
                if (!name.startsWith("permit")) {
                    omissions.add(parameter + " " + name, "mail for the relay domains is taken from every client");
                }
                break;
            } else if (WITHOUT_TABLE.contains(name) && (!warns || name.equals("reject_rbl_client"))) {
                list.add(new Restriction(name, argument, Optional.empty(), warns));
            } else if (ACCESS.contains(name) && !warns) {
                tables.table(parameter + " " + name, argument)
                        .ifPresent(table -> list.add(new Restriction(name, argument, Optional.of(table), false)));
            } else if (!name.equals("warn_if_reject")) {
                omissions.add(parameter + " " + (warns ? "warn_if_reject " : "") + name, advice(name));
            }
            warns = name.equals("warn_if_reject");
        }
        return list;
    }

    private static String advice(String name) {
        return switch (name) {
            case "permit_sasl_authenticated" -> "make each login anew with: dnsbl user add";
            case "permit_mx_backup" -> "add each such domain with: dnsbl customer add";
            case "check_policy_service" -> "no policy server is asked; see the statements spf and greylist";
            default ->
                name.contains("_rhs")
                        ? "no list is asked about the envelope's names; uribl asks about links"
                        : "has no counterpart";
        };
    }

    boolean relaysForMyNetworks() {
        return relaysForMyNetworks;
    }

    List<List<Restriction>> lists() {
        return lists;
    }

    Stream<Restriction> all() {
        return lists.stream().flatMap(List::stream);
    }

    List<LookupTable> tables(String name) {
        return all().filter(step -> step.is(name))
                .flatMap(step -> step.table().stream())
                .toList();
    }

    /**
     * Walks all lists for one client, sender or recipient.
     *
     * @param skippable the checks that a permit stands for here; one that spares none of them is no permit
     */
    Access walk(Function<Restriction, Access> answer, Predicate<Restriction> skippable) {
        Access result = Access.DUNNO;
        for (List<Restriction> list : lists) {
            for (int i = 0; i < list.size(); i++) {
                Access access = answer.apply(list.get(i));
                if (access == Access.REJECT) {
                    return access;
                } else if (access == Access.PERMIT) {
                    long spared = list.stream().skip(i + 1L).filter(skippable).count();
                    result = spared > 0 ? access : result;
                    if (spared > 0 && spared < all().filter(skippable).count()) {
                        omissions.add(
                                list.get(i).name() + " "
                                        + list.get(i).argument().replaceFirst("(?s)\\{.*", ""),
                                "what it permits skips all checks of the client here, not only those that follow it");
                    }
                    break;
                }
            }
        }
        return result;
    }

    /** An action that we lack counts as no opinion, so that no mail is refused or lost by it. */
    Access accessOf(Row row) {
        String action = row.value().split("[\\s,]+", 2)[0].toLowerCase(Locale.ROOT);
        if (action.equals("ok") || action.equals("permit") || row.value().matches("\\d+")) {
            return Access.PERMIT;
        } else if (action.equals("reject") || action.matches("5\\d\\d")) {
            return Access.REJECT;
        } else if (!action.equals("dunno")) {
            omissions.add(row.place() + " " + row.key(), "the action " + action + " has no counterpart");
        }
        return Access.DUNNO;
    }
}
