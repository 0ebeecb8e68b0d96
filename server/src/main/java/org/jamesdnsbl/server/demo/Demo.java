package org.jamesdnsbl.server.demo;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.BackupMx;

/** The tour's stage and its seven scenes. */
public final class Demo {
    private static final String LISTED_CLIENT = "192.0.2.66";
    private static final String FORGER = "203.0.113.99";
    private static final String CLEAN_CLIENT = "192.0.2.10";
    private static final String OFFICE_CLIENT = "198.51.100.7";
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final String POLICY = """
            context main { env_from unknown { "<>" black; }; };
            context shop {
                env_to { shop.example; };
                relay ONE;
                verify ONE;
                dnsbl spam bl.example "Mail from %s refused: listed";
                dnsbl_list spam;
                autowhite 90 "shop.white";
                white_needs_proof yes;
                content on { uribl uri.example "Mail with a link to %s refused"; };
            };
            context club { env_to { club.example; }; relay TWO; };
            """;

    private final PrintWriter out;
    private final BackupMx server;
    private final DemoPrimary shop;
    private final DemoPrimary club;

    private Demo(PrintWriter out, BackupMx server, DemoPrimary shop, DemoPrimary club) {
        this.out = out;
        this.server = server;
        this.shop = shop;
        this.club = club;
    }

    /** Leaves nothing behind. */
    public static void play(PrintWriter out) throws IOException {
        Path folder = Files.createTempDirectory("dnsbl-demo");
        try (DemoDns dns = new DemoDns(
                        Set.of(
                                "66.2.0.192.bl.example",
                                "99.113.0.203.bl.example",
                                "2.0.0.127.bl.example",
                                "example.net.uri.example"),
                        Map.of("example.org", "v=spf1 ip4:" + LISTED_CLIENT + " -all"));
                DemoPrimary shop = new DemoPrimary();
                DemoPrimary club = new DemoPrimary()) {
            String policy = POLICY.replace("ONE", shop.address()).replace("TWO", club.address());
            Files.writeString(folder.resolve("dnsbl.conf"), policy);
            out.println(
                    "A backup MX for two customers, a DNS list and two primaries now run on loopback. This is dnsbl.conf:\n");
            out.print(policy.indent(3));
            Settings settings = Settings.parse(
                            "the demo's settings",
                            String.join(
                                    "\n",
                                    "hostname = mx2.example.net",
                                    "smtp.proxy_networks = 127.0.0.1",
                                    "relay.networks = " + OFFICE_CLIENT,
                                    "dns.servers = " + dns.address(),
                                    "outbound.gateway = " + club.address()))
                    .with(Setting.SMTP_LISTEN, List.of(new Endpoint("127.0.0.1", 0)));
            try (BackupMx server = BackupMx.start(new Folders(folder, folder.resolve("data")), settings)) {
                new Demo(out, server, shop, club).scenes();
            }
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private void scenes() throws IOException {
        try (Dialogue smtp = scene("1. One listed client, two customers, two answers", LISTED_CLIENT)) {
            smtp.from("ann@example.org")
                    .to("bob@shop.example", "550")
                    .to("eve@club.example", "250")
                    .message("hello", "Hello!", "250");
            waitUntil(() -> club.hasReceived("hello"), "the club's primary has the message");
        }
        try (Dialogue smtp = scene("2. An unknown user is refused now, not bounced later", CLEAN_CLIENT)) {
            smtp.from("ann@example.org").to("nobody@shop.example", "550");
        }
        try (Dialogue smtp = scene("3. A listed link", CLEAN_CLIENT)) {
            smtp.from("ann@example.org")
                    .to("bob@shop.example", "250")
                    .message("offer", "See http://pills.example.net/", "550");
        }
        try (Dialogue smtp = scene("4. The shop writes to Ann, from its own network", OFFICE_CLIENT)) {
            smtp.from("bob@shop.example").to("ann@example.org", "250").message("order", "Your order is ready.", "250");
            AutoWhiteRule file = server.engine().policy().autoWhiteRules().get(0);
            waitUntil(
                    () -> server.engine()
                            .judge()
                            .autoWhite()
                            .isWhite(file, Address.of("ann@example.org"))
                            .join(),
                    "Ann is now a learned correspondent");
        }
        try (Dialogue smtp = scene("5. So her answer gets through, though her server is still listed", LISTED_CLIENT)) {
            smtp.from("ann@example.org").to("bob@shop.example", "250").message("thanks", "Thank you!", "250");
            waitUntil(() -> shop.hasReceived("thanks"), "the shop's primary has the message");
        }
        try (Dialogue smtp =
                scene("6. A spammer writes in Ann's name, from a host that her SPF record lacks", FORGER)) {
            smtp.from("ann@example.org").to("bob@shop.example", "550");
        }
        outage();
        out.println("\nThat was the real server. Next: dnsbl init --domain YOURS --primary HOST --conf-dir DIR");
    }

    private void outage() throws IOException {
        club.setUp(false);
        try (Dialogue smtp = scene("7. An outage: the club's primary is down", CLEAN_CLIENT)) {
            smtp.from("ann@example.org").to("eve@club.example", "250").message("meeting", "See you on Friday.", "250");
            waitUntil(
                    () -> server.engine().forwarder().backlogs().stream()
                            .anyMatch(backlog -> !backlog.lastError().isEmpty()),
                    "the message is on disk, and waits in the queue");
            club.setUp(true);
            out.println("     the primary is back, and need not wait for our next try:");
            smtp.command("ETRN club.example");
            waitUntil(() -> club.hasReceived("meeting"), "the queue has drained to the club's primary");
        }
    }

    private Dialogue scene(String title, String client) throws IOException {
        out.println("\n" + title + " (client " + client + ")");
        return new Dialogue(server.smtpPort(), client, server.engine().judge().log(), out);
    }

    private void waitUntil(BooleanSupplier happened, String what) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!happened.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new UserException("the demo waited in vain for this: " + what);
            }
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
        }
        out.println("     " + what);
    }
}
