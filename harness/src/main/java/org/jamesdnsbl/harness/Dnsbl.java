package org.jamesdnsbl.harness;

import java.util.List;

/** The {@code dnsbl} command: the jar that the system property {@code dnsbl.jar} names, else the installed one. */
public final class Dnsbl {
    private Dnsbl() {}

    public static Run run(String... arguments) {
        return Run.of(Programs.concat(command(), List.of(arguments)), "");
    }

    /** The words that come before the subcommand. */
    public static List<String> command(String... jvmOptions) {
        String jar = System.getProperty("dnsbl.jar");
        if (jar == null) {
            return List.of(Programs.find("dnsbl", "james-dnsbl"));
        }
        return Programs.concat(Programs.java("-Xmx256m"), Programs.concat(List.of(jvmOptions), List.of("-jar", jar)));
    }
}
