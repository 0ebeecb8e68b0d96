package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Primary;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The .deb under the real dpkg, from its installation to its purge. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DebianPackageIT {
    private static final String DEB = Packages.DEB.getFileName().toString();
    /** The package must install without Java, and then makes no class archive, which saves the test seconds. */
    private static final String INSTALL_AGAIN =
            ": >/systemctl.log; JAVA_HOME=/none dpkg --force-depends -i /packages/" + DEB;

    private static final String AS_SERVICE = "setpriv --reuid dnsbl --regid dnsbl --clear-groups ";
    private static final String LINK = "/etc/systemd/system/multi-user.target.wants/dnsbl.service";
    private static final int PORT = Ports.free();

    @AutoClose
    static final DnsServer DNS = DnsServer.start();

    @AutoClose
    static final Primary PRIMARY = Primary.start();

    private static ThrowawaySystem system;

    @BeforeAll
    static void install(@TempDir Path folder) throws IOException {
        system = new ThrowawaySystem(folder, Packages.DEB.getParent());
        sh("dpkg --force-depends -i /packages/" + DEB);
    }

    @AfterAll
    static void discard() throws IOException {
        system.close();
    }

    private static String sh(String script) {
        return system.run(script).orFail().out();
    }

    /** Starts the server, repeats a command until it succeeds, and stops the server. */
    private static void serveUntil(String asWhom, String command) {
        sh("""
                %s dnsbl serve & server=$!
                trap 'kill $server; wait' EXIT
                until %s; do kill -0 $server; ((SECONDS < 90)); sleep 0.3; done
                """.formatted(asWhom, command));
    }

    @Test
    @Order(1)
    void aFirstInstallationStartsNothing() {
        assertThat(sh("cat /systemctl.log; ls /usr/share/james-dnsbl"))
                .contains("daemon-reload", ".jsa")
                .doesNotContain("start");
    }

    @Test
    @Order(2)
    void initPrintsTheStepsThatTheManualQuotes() {
        String steps = sh("dnsbl init --domain example.com --hostname mx2.example.net --primary " + PRIMARY.address());

        assertThat(Checkout.ROOT.resolve("docs/running.md")).content().contains(steps.substring(steps.indexOf("1. ")));
    }

    @Test
    @Order(3)
    void aRunAsRootLeavesNothingToRoot() {
        PRIMARY.stop();
        sh("""
                printf '%%s\\n' 'hostname = mx2.example.net' 'smtp.listen = 127.0.0.1:%d' 'admin.listen = 127.0.0.1:%d' \\
                  'dns.servers = %s' 'outbound.gateway = %s' 'queue.retry = 1s' >/etc/dnsbl/server.properties
                echo secret | dnsbl user add joe
                """.formatted(PORT, Ports.free(), DNS.address(), PRIMARY.address()));

        serveUntil("", "swaks --tls --server 127.0.0.1:" + PORT + " --from ann@example.org --to bob@example.com");

        assertThat(sh("find /var/lib/dnsbl ! -user dnsbl")).isEmpty();
    }

    @Test
    @Order(4)
    void aFileOfRootsIsNamedByTheDoctorAndByTheServer() {
        sh("chown root: /var/lib/dnsbl/server.lock");
        Run doctor = system.run("dnsbl doctor");
        Run serve = system.run("timeout 60 " + AS_SERVICE + "dnsbl serve");
        sh("chown -R dnsbl: /var/lib/dnsbl");

        assertThat(doctor.out()).contains("dnsbl cannot write server.lock", "chown -R dnsbl: /var/lib/dnsbl");
        assertThat(serve.err()).contains("dnsbl cannot write server.lock", "chown -R dnsbl: /var/lib/dnsbl");
    }

    @Test
    @Order(5)
    void anUpgradeKeepsTheQueueAndRestartsAnEnabledService() {
        sh("mkdir -p $(dirname %s); ln -s /lib/systemd/system/dnsbl.service %1$s; %s".formatted(LINK, INSTALL_AGAIN));
        assertThat(sh("cat /systemctl.log")).contains("restart dnsbl.service");

        PRIMARY.resume();
        serveUntil(AS_SERVICE, "[ -z \"$(dnsbl queue list --json)\" ]");

        assertThat(PRIMARY.received("bob@example.com")).hasSize(1);
    }

    @Test
    @Order(6)
    void policyRcDHoldsAndRemovalKeepsTheConfiguration() {
        sh("printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d; chmod +x /usr/sbin/policy-rc.d;" + INSTALL_AGAIN);
        assertThat(sh("cat /systemctl.log")).doesNotContain("start");

        sh("rm /usr/sbin/policy-rc.d; dpkg --remove james-dnsbl");
        assertThat(sh("cat /systemctl.log; ls /etc/dnsbl")).contains("stop dnsbl.service", "dnsbl.conf");
    }

    @Test
    @Order(7)
    void purgeRemovesTheConfigurationButNoMail() {
        sh("dpkg --purge james-dnsbl");

        assertThat(system.run("ls -d /etc/dnsbl /usr/share/james-dnsbl /var/lib/dnsbl/queue.db " + LINK)
                        .lines())
                .containsExactly("/var/lib/dnsbl/queue.db");
    }

    @Test
    @Order(8)
    void lintianFindsNoError() {
        Run lintian = Run.of(Programs.find("lintian", "lintian"), "--allow-root", Packages.DEB.toString());

        assertThat(lintian.orFail().lines()).noneMatch(line -> line.startsWith("E:"));
    }
}
