package org.jamesdnsbl.harness;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The product as {@code dnsbl serve}. */
final class Standalone implements Product {
    @Override
    public String settingsFile() {
        return "server.properties";
    }

    @Override
    public Map<String, String> settings(MailLab lab) {
        return Map.of("smtp.listen", Ports.LOOPBACK + ":" + lab.port());
    }

    @Override
    public void prepare(MailLab lab, Scratch scratch) {}

    @Override
    public List<String> serveCommand(MailLab lab) {
        return lab.commandLine(List.of("serve"));
    }

    @Override
    public boolean isReady(MailLab lab, String logSinceStart) {
        return Ports.accepts(lab.port());
    }

    @Override
    public Path dataFolder(Scratch scratch) {
        return scratch.resolve("data");
    }

    @Override
    public void addUsers(MailLab lab, List<String> logins, boolean running) {
        if (!running) {
            logins.forEach(login -> lab.cliWithInput(MailLab.PASSWORD + "\n", "user", "add", login)
                    .orFail());
        }
    }
}
