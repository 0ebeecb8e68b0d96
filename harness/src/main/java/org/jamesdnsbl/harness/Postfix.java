package org.jamesdnsbl.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A private instance of Debian's Postfix as a customer's primary. It knows a table of recipients, refuses the rest with
 * 550 5.1.1, and hands what it accepts to a {@link Primary} where a test can read it.
 *
 * <p>Postfix starts only as root, so any other user needs sudo without a password.
 */
public final class Postfix implements AutoCloseable {
    private static final String MAIN_CF = """
            compatibility_level = 3.6
            queue_directory = %1$s/queue
            data_directory = %1$s/data
            maillog_file_prefixes = %1$s
            maillog_file = %1$s/log
            myhostname = postfix.example
            inet_interfaces = 127.0.0.1
            inet_protocols = ipv4
            mydestination =
            mynetworks =
            alias_maps =
            relay_domains = %2$s
            relay_recipient_maps = inline:{ %3$s }
            relayhost = [127.0.0.1]:%4$d
            smtpd_relay_restrictions = reject_unauth_destination
            smtpd_peername_lookup = no
            smtpd_error_sleep_time = 0
            smtp_dns_support_level = disabled
            smtp_line_length_limit = 0
            message_size_limit = 0
            mailbox_size_limit = 0
            message_drop_headers =
            local_header_rewrite_clients =
            in_flow_delay = 0
            %5$s
            """;
    private static final String MASTER_CF = """
            127.0.0.1:%d inet n - n - - smtpd
            cleanup unix n - n - 0 cleanup
            qmgr unix n - n 300 1 qmgr
            rewrite unix - - n - - trivial-rewrite
            bounce unix - - n - 0 bounce
            defer unix - - n - 0 bounce
            trace unix - - n - 0 bounce
            flush unix n - n 1000? 0 flush
            proxymap unix - - n - - proxymap
            smtp unix - - n - - smtp
            relay unix - - n - - smtp
            error unix - - n - - error
            retry unix - - n - - error
            anvil unix - - n - 1 anvil
            scache unix - - n - 1 scache
            tlsmgr unix - - n 1000? 1 tlsmgr
            postlog unix-dgram n - n - 1 postlogd
            """;

    private final String program = Programs.find("postfix", "postfix");
    private final Scratch scratch = new Scratch("postfix");
    private final Primary mailboxes = Primary.start();
    private final int port = Ports.free();
    private final Thread reaper = new Thread(() -> control("abort"));
    private boolean running;

    private Postfix() {}

    public static Postfix start(String... recipients) {
        return start(List.of(recipients), "");
    }

    /** @param recipients full addresses, or {@code @domain} for all of a domain
     * @param mainCf more lines for main.cf */
    public static Postfix start(List<String> recipients, String mainCf) {
        Postfix postfix = new Postfix();
        postfix.configure(recipients, mainCf);
        postfix.resume();
        return postfix;
    }

    private void configure(List<String> recipients, String mainCf) {
        String domains = recipients.stream()
                .map(address -> address.substring(address.indexOf('@') + 1))
                .distinct()
                .collect(Collectors.joining(" "));
        String table = recipients.stream().map(address -> address + "=known").collect(Collectors.joining(", "));
        Path main = scratch.write(
                "conf/main.cf", MAIN_CF.formatted(scratch.root(), domains, table, mailboxes.port(), mainCf));
        // Postfix pauses until main.cf has been unchanged for a while.
        Io.run(() -> Files.setLastModifiedTime(main, FileTime.fromMillis(0)));
        scratch.write("conf/master.cf", MASTER_CF.formatted(port));
        scratch.write("log", "");
        Io.run(() -> Files.createDirectory(scratch.resolve("queue")));
    }

    /** Adds a file beside main.cf, such as {@code sasl/smtpd.conf}. Sessions that have begun do not see it. */
    public Postfix confFile(String name, String text) {
        scratch.write("conf/" + name, text);
        return this;
    }

    public int port() {
        return port;
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    /** What has arrived for a recipient so far, under Postfix's own Received header. */
    public List<Delivery> received(String recipient) {
        return mailboxes.received(recipient);
    }

    public Delivery await(String recipient) {
        return mailboxes.await(recipient);
    }

    public List<Delivery> deliveries() {
        return mailboxes.deliveries();
    }

    public String log() {
        return Programs.read(scratch.resolve("log"));
    }

    /** Starts again on the same port, with the same queue. */
    public synchronized void resume() {
        if (!running) {
            Run start = control("start");
            if (start.status() != 0) {
                throw new AssertionError("Postfix did not start:\n" + start.err() + log());
            }
            running = true;
            Runtime.getRuntime().addShutdownHook(reaper);
        }
    }

    public synchronized void stop() {
        if (running) {
            control("abort").orFail();
            running = false;
            Runtime.getRuntime().removeShutdownHook(reaper);
            Waiting.until(Waiting.PATIENCE, () -> Ports.isFree(port), () -> "Postfix still listened:\n" + log());
        }
    }

    private Run control(String action) {
        return Run.of(Programs.asRoot(program, "-c", scratch.resolve("conf").toString(), action), "");
    }

    @Override
    public void close() {
        stop();
        mailboxes.close();
        // The queue belongs to the postfix user.
        Run.of(Programs.asRoot("rm", "-rf", scratch.root().toString()), "").orFail();
    }
}
