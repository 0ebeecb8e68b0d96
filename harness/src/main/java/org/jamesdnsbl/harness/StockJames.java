package org.jamesdnsbl.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The product as an extension of Apache James's memory app. The system property {@code dnsbl.james} names the folder of
 * James's jars, and {@code dnsbl.extension} the extension jar, which James finds only through {@code extensions-jars}.
 */
final class StockJames implements Product {
    private static final String DNS_SERVICE = """
            <dnsservice>
              <servers><server>%s</server></servers>
              <autodiscover>false</autodiscover>
              <authoritative>false</authoritative>
            </dnsservice>
            """;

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
        Path extension = required("dnsbl.extension");
        scratch.write("extensions-jars/" + extension.getFileName(), Io.get(() -> Files.readAllBytes(extension)));
        scratch.write("conf/dnsservice.xml", DNS_SERVICE.formatted(Ports.LOOPBACK));
    }

    @Override
    public List<String> serveCommand(MailLab lab) {
        return Programs.java("-Dworking.directory=.", "-cp", required("dnsbl.james") + "/*", "org.apache.james.MemoryJamesServerMain");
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
    public void addUsers(MailLab lab, List<String> logins, boolean running) {}

    private static Path required(String property) {
        String value = System.getProperty(property);
        if (value == null || !Files.exists(Path.of(value))) {
            throw new IllegalStateException("the system property " + property + " must name an existing path, not " + value);
        }
        return Path.of(value).toAbsolutePath();
    }
}
