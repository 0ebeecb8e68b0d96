package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Postfix;
import org.jamesdnsbl.harness.Primary;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The call-ahead, against a real Postfix with a recipient table. */
class VerifyIT {
    private static final String NO_SUCH_USER = "550 5.7.1 no such user";

    @AutoClose
    private static final Postfix POSTFIX = Postfix.start("bob@one.example", "carl@one.example");

    @RegisterExtension
    private static final MailLab LAB =
            MailLab.standalone().setting("verify.timeout", "3s").policy("""
            context one { env_to { one.example; }; relay %1$s; verify %1$s; verify_unreachable defer; };
            context two { env_to { two.example; }; relay ${primary:two}; verify ${primary:two}; };
            """.formatted(POSTFIX.address()));

    private static String rcpt(String sender, String recipient) {
        return LAB.rcpt(Ports.newClientAddress(), sender + "@example.org", recipient);
    }

    @Test
    void postfixUpDownAndBack() {
        assertThat(rcpt("first", "bob@one.example")).startsWith("250");
        assertThat(rcpt("first", "gone@one.example")).isEqualTo(NO_SUCH_USER);
        assertThat(rcpt("first", "left@one.example")).isEqualTo(NO_SUCH_USER);
        assertThat(POSTFIX.deliveries()).isEmpty();

        POSTFIX.stop();
        assertThat(rcpt("soon", "gone@one.example")).isEqualTo(NO_SUCH_USER);
        LAB.awaitLog("judged from memory");
        assertThat(LAB.log())
                .as("a pooled connection that has died is no surprise")
                .doesNotContain("\tat ");
        LAB.kill();
        LAB.start();
        assertThat(rcpt("second", "bob@one.example")).startsWith("250");
        assertThat(rcpt("second", "gone@one.example")).isEqualTo(NO_SUCH_USER);
        assertThat(rcpt("second", "carl@one.example")).startsWith("4");

        assertThat(LAB.cli("verify", "forget", "Gone@One.Example").orFail().lines())
                .containsExactly("gone@one.example: forgot 1 recipient");
        assertThat(rcpt("second", "gone@one.example")).startsWith("4");
        assertThat(rcpt("second", "left@one.example")).isEqualTo(NO_SUCH_USER);

        POSTFIX.resume();
        await().until(() -> rcpt("second", "carl@one.example").startsWith("250"));
        assertThat(rcpt("second", "gone@one.example")).isEqualTo(NO_SUCH_USER);
    }

    @Test
    void aDictionaryAttackIsRefusedWithoutTrippingPostfixsErrorLimit() throws Exception {
        await().until(() -> rcpt("warm-up", "carl@one.example").startsWith("250"));
        List<Callable<String>> guesses = IntStream.range(0, 200)
                .<Callable<String>>mapToObj(i -> () -> rcpt("spammer", "guess" + i + "@one.example"))
                .toList();
        ExecutorService clients = Executors.newFixedThreadPool(20);
        try {
            assertThat(clients.invokeAll(guesses)).extracting(Future::get).containsOnly(NO_SUCH_USER);
        } finally {
            clients.shutdown();
        }
        assertThat(POSTFIX.log()).contains("guess199@one.example").doesNotContain("too many errors");
    }

    @Test
    void aPrimaryThatHangsRefusesNoOneAndHoldsUpNoOtherCustomer() {
        await().until(() -> rcpt("warm-up", "carl@one.example").startsWith("250"));
        LAB.primary("two").reply("RCPT", Primary.SILENCE);

        CompletableFuture<String> waiting = CompletableFuture.supplyAsync(() -> rcpt("ann", "dora@two.example"));
        await().until(() -> LAB.primary("two").offers("dora@two.example") == 1);

        assertThat(rcpt("ann", "nobody@one.example")).isEqualTo(NO_SUCH_USER);
        assertThat(waiting).isNotDone();
        assertThat(waiting.join()).startsWith("250");
    }

    @Test
    void forgetWantsAnAddressOrADomain() {
        Run run = LAB.cli("verify", "forget", "bob@");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("found \"bob@\", expected an address");
    }
}
