package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.server.doctor.Diagnosis;
import org.jamesdnsbl.server.doctor.Doctor;
import org.jamesdnsbl.server.log.LogSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "doctor",
        description = {
            "Check the ports, the lists, each customer's MX records and primaries, spamd, Rspamd, Redis, file rights and the certificate, with a remedy for each finding.",
            "Run it as the server's user. It sends no mail, and exits 1 if it finds a fault."
        })
final class DoctorCommand implements Callable<Integer> {
    @Mixin
    private Places places;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--domain",
            paramLabel = "DOMAIN",
            description = "Of the customers, examine only this one. May be repeated.")
    private List<String> domains = List.of();

    @Option(
            names = {"--all", "-v", "--verbose"},
            description = "Also show each check that passed.")
    private boolean all;

    @Override
    public Integer call() {
        LogSetup.errorsOnly();
        PrintWriter out = spec.commandLine().getOut();
        List<Diagnosis.Level> levels = new ArrayList<>();
        new Doctor(places.folders(), places.settings(), Clock.systemUTC())
                .examine(
                        PolicyLoader.load(places.folders()),
                        domains.stream()
                                .map(domain -> Domains.toAscii(domain).orElse(domain))
                                .collect(Collectors.toSet()),
                        diagnosis -> {
                            if (all || diagnosis.level() != Diagnosis.Level.OK) {
                                out.println(diagnosis);
                            }
                            levels.add(diagnosis.level());
                        });
        int faults = Collections.frequency(levels, Diagnosis.Level.FAULT);
        int warnings = Collections.frequency(levels, Diagnosis.Level.WARNING);
        out.printf("%n%d checks passed%s%n", levels.size() - faults - warnings, all ? "" : "; --all shows them");
        out.printf("faults: %d, warnings: %d%n", faults, warnings);
        return faults == 0 ? 0 : 1;
    }
}
