package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Postfix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives the same generated commands to us and to a real Postfix, and compares who takes them and what goes on. */
class LikePostfixIT {
    private static final int COMMANDS = 3000;
    private static final int MESSAGES = 150;

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy("context one { env_to { one.example; }; relay ${primary:one}; };")
            .setting("smtp.max_errors", "1000000");

    /** Each is a row of the manual. The pattern is sought in the command, our reply and Postfix's, a line each. */
    private enum Difference {
        PARAMETER(true, "A parameter that Postfix does not know", "\n555 "),
        COLON(true, "A blank before the colon", "^\\w+\\s+\\w+ :"),
        NAME(
                true,
                "A display name, brackets or a source route that Postfix cannot read",
                "^[^:]*:(\\s*[^<\\s].*<|.*<.*<|.*:)"),
        NO_DOMAIN(true, "A sender with no domain, but with `%` or `!`", "\n250 .* <[^@]*[%!][^@]*>"),
        HYPHEN(true, "A local part that begins with a hyphen", "\n250 .* <\"?-"),
        DOMAIN(
                true,
                "A UTF-8 domain without `SMTPUTF8`, or an IP address without its brackets or `IPv6:`",
                "ü|[^\\[]192\\.0|\\[2001"),
        DEBRIS(
                false,
                "An unclosed bracket, text behind the closing one, or a `;` inside",
                "\n501 .*closing|^.*;.*\n501 .*one address"),
        LENGTH(false, "An address of more than 900 bytes", "\n501 .*900 bytes"),
        CONTROL(false, "A control character", "\u0001");

        private final boolean weTakeIt;
        private final String inManual;
        private final Pattern sign;

        Difference(boolean weTakeIt, String inManual, String sign) {
            this.weTakeIt = weTakeIt;
            this.inManual = inManual;
            this.sign = Pattern.compile(sign);
        }
    }

    private final Set<Difference> seen = EnumSet.noneOf(Difference.class);
    private final List<String> unexplained = new ArrayList<>();

    @Test
    void weTakeWhatPostfixTakesAndPassOnTheSameMailbox() {
        SloppyCommands generator = new SloppyCommands(11);
        List<String> takenByBoth = new ArrayList<>();
        try (Postfix postfix = Postfix.start(List.of("@one.example"), """
                        smtpd_soft_error_limit = 1000000
                        smtpd_hard_error_limit = 1000000
                        smtpd_junk_command_limit = 1000000
                        relay_recipient_maps =
                        inet_protocols = all
                        """);
                MailClient ours = LAB.client();
                MailClient theirs = MailClient.connect(postfix.port(), Ports.newClientAddress())) {
            for (int i = 0; i < COMMANDS; i++) {
                String command = i % 2 == 0 ? generator.mail() : generator.rcpt();
                if (bothTake(command, ours, theirs) && takenByBoth.size() < MESSAGES) {
                    byte[] message = Messages.text("number " + takenByBoth.size() + ".");
                    assertThat(List.of(ours.data(message), theirs.data(message)))
                            .allMatch(reply -> reply.startsWith("250"));
                    takenByBoth.add(command);
                }
            }
            compareEnvelopes(takenByBoth, postfix);
        }
        assertThat(unexplained).isEmpty();
        assertThat(takenByBoth).hasSize(MESSAGES);
        assertThat(seen).containsExactly(Difference.values());
    }

    private boolean bothTake(String command, MailClient ours, MailClient theirs) {
        String ourReply = replyTo(command, ours);
        String theirReply = replyTo(command, theirs);
        boolean weTakeIt = ourReply.startsWith("2");
        if (weTakeIt != theirReply.startsWith("2")) {
            String dialogue = command + "\n" + ourReply + "\n" + theirReply;
            Stream.of(Difference.values())
                    .filter(known -> known.weTakeIt == weTakeIt
                            && known.sign.matcher(dialogue).find())
                    .findFirst()
                    .ifPresentOrElse(seen::add, () -> unexplained.add("\n" + dialogue.replaceAll("x{70,}", "x...")));
        }
        return weTakeIt && theirReply.startsWith("2");
    }

    /** Leaves a transaction that is ready for DATA, if the command is taken. */
    private static String replyTo(String command, MailClient server) {
        return command.startsWith("MAIL")
                ? server.pipeline("RSET", command, "RCPT TO:<bob@one.example>").get(1)
                : server.pipeline("RSET", "MAIL FROM:<ann@example.org>", command)
                        .get(2);
    }

    private void compareEnvelopes(List<String> commands, Postfix postfix) {
        Patience.await()
                .until(() -> postfix.deliveries().size() >= commands.size()
                        && LAB.primary("one").deliveries().size() >= commands.size());
        for (int i = 0; i < commands.size(); i++) {
            List<Address> ours = envelope(LAB.primary("one").deliveries(), i);
            List<Address> theirs = envelope(postfix.deliveries(), i);
            // Postfix gives a sender with no domain its own, or makes one of what follows a % or precedes a !.
            boolean completed = (!ours.get(0).isNull() && ours.get(0).domain().isEmpty())
                    || theirs.get(0).domain().equals("postfix.example");
            if (!ours.equals(theirs) && !completed) {
                unexplained.add("\n" + commands.get(i) + "\n" + ours + "\n" + theirs);
            }
        }
    }

    private static List<Address> envelope(List<Delivery> deliveries, int number) {
        Delivery delivery = deliveries.stream()
                .filter(one -> one.text().contains("number " + number + "."))
                .findFirst()
                .orElseThrow();
        return List.of(
                Address.of(delivery.sender()), Address.of(delivery.recipients().get(0)));
    }

    @Test
    void theManualListsEveryDifference() {
        assertThat(Checkout.ROOT.resolve("docs/smtp.md"))
                .content()
                .contains(Stream.of(Difference.values())
                        .map(known -> "| " + known.inManual + " |")
                        .toList());
    }
}
