package org.jamesdnsbl.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The product as an extension of Apache James, which finds it only through {@code extensions-jars}.
 *
 * <p>The folder runs as given, except for where James listens and whom it may call.
 */
record StockJames(Supplier<JamesInstallation> installation) implements Product {
    private static final String DNS_SERVICE = """
            <dnsservice>
              <servers><server>%s</server></servers>
              <autodiscover>false</autodiscover>
            </dnsservice>
            """;
    private static final String IMAP_SERVER = """
            <imapservers>
              <imapserver enabled="true">
                <jmxName>imapserver</jmxName>
                <bind>127.0.0.1:${port:imap}</bind>
                <plainAuthDisallowed>false</plainAuthDisallowed>
              </imapserver>
            </imapservers>
            """;
    private static final String LOGBACK = """
            <configuration>
              <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
                <encoder><pattern>%d %-5level %logger{0} %msg%n%ex{8}</pattern></encoder>
              </appender>
              <logger name="org.jamesdnsbl" level="INFO"/>
              <logger name="org.apache.james.GuiceJamesServer" level="INFO"/>
              <root level="WARN"><appender-ref ref="console"/></root>
            </configuration>
            """;
    private static final List<String> OTHER_LISTENERS =
            List.of("pop3server.xml", "lmtpserver.xml", "managesieveserver.xml", "jmap.properties");

    @Override
    public String settingsFile() {
        return "dnsbl.properties";
    }

    @Override
    public Map<String, String> settings(MailLab lab) {
        return Map.of();
    }

    @Override
    public void prepare(MailLab lab, Scratch scratch) {
        Path extension = installation.get().extension();
        scratch.write("extensions-jars/" + extension.getFileName(), Io.get(() -> Files.readAllBytes(extension)));
        scratch.write("logback.xml", LOGBACK);
        confineListeners(lab);
        confineCalls(lab, scratch);
    }

    private static void confineListeners(MailLab lab) {
        AtomicInteger servers = new AtomicInteger();
        lab.edit(
                "smtpserver.xml",
                text -> Pattern.compile("<bind>[^<]*</bind>")
                        .matcher(withoutComments(text))
                        .replaceAll(bind -> "<bind>127.0.0.1:"
                                + (servers.getAndIncrement() == 0 ? lab.port() : lab.port("smtp" + servers.get()))
                                + "</bind>"));
        lab.file("imapserver.xml", IMAP_SERVER).file("jmx.properties", "jmx.enabled=false\n");
        lab.edit(
                "webadmin.properties",
                text -> text.replaceAll("(?m)^\\s*(enabled|host|port|https\\.\\S+|jwt\\.\\S+)\\s*=.*$", "")
                        + "\nenabled=true\nhost=127.0.0.1\nport=${port:webadmin}\n");
        OTHER_LISTENERS.forEach(
                name -> Io.run(() -> Files.deleteIfExists(lab.confFolder().resolve(name))));
    }

    private static void confineCalls(MailLab lab, Scratch scratch) {
        // James's resolver takes no port, so it gets an address of its own.
        String resolver = "127.53." + lab.port() / 256 + "." + lab.port() % 256;
        lab.dns().tryStandardPort(resolver);
        lab.file("dnsservice.xml", DNS_SERVICE.formatted(resolver));
        // With a hosts file of its own, the JVM never asks the system's resolver.
        scratch.write("hosts", "127.0.0.1 localhost " + Programs.read(Path.of("/proc/sys/kernel/hostname")));
        lab.edit(
                "mailetcontainer.xml",
                text -> withoutComments(text)
                        .replaceAll("<(gateway\\w*)>[^<]*</\\1>", "")
                        .replaceAll("(<mailet [^>]*class=\"RemoteDelivery\"[^>]*?)/>", "$1></mailet>")
                        .replaceAll(
                                "<mailet [^>]*class=\"RemoteDelivery\"[^>]*>",
                                "$0<gateway>" + lab.gateway().address() + "</gateway>"));
    }

    private static String withoutComments(String xml) {
        return xml.replaceAll("(?s)<!--.*?-->", "");
    }

    @Override
    public List<String> serveCommand(MailLab lab) {
        JamesInstallation james = installation.get();
        return List.of(
                james.javaHome().resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dworking.directory=" + lab.confFolder().getParent(),
                "-Dlogback.configurationFile=logback.xml",
                "-Djdk.net.hosts.file=hosts",
                "-Ddns.server=" + lab.dns().address(),
                "-cp",
                james.classPath(),
                james.mainClass());
    }

    @Override
    public boolean isReady(MailLab lab, String logSinceStart) {
        return logSinceStart.contains("JAMES server started");
    }

    @Override
    public Path dataFolder(Scratch scratch) {
        return scratch.resolve("var/dnsbl");
    }

    @Override
    public void addUsers(MailLab lab, List<String> logins, boolean running) {
        if (running) {
            logins.forEach(lab.webAdmin()::addUser);
        }
    }
}
