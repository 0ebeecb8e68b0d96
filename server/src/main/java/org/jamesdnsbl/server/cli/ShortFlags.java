package org.jamesdnsbl.server.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rewrites the milter's flags, and {@code help COMMAND}, as the subcommands that do their jobs. */
final class ShortFlags {
    private static final Set<String> TAKE_A_VALUE = Set.of("--conf-dir", "--data-dir", "-d", "-t");

    private ShortFlags() {}

    /** @throws IllegalArgumentException with what to do instead */
    static List<String> expand(List<String> args) {
        List<String> folders = new ArrayList<>();
        List<String> serveOptions = new ArrayList<>();
        List<String> job = new ArrayList<>();
        Deque<String> rest = new ArrayDeque<>(args);
        while (!rest.isEmpty() && rest.peek().startsWith("-")) {
            String flag = rest.remove();
            List<String> target = flag.matches("-[dt]\\d*") ? serveOptions : folders;
            switch (flag) {
                case "-c" -> job.add(0, "check");
                case "-s" -> job.add(0, "stress");
                case "-e" -> job.addAll(explain(rest.poll()));
                case "-r" ->
                    throw new IllegalArgumentException(
                            "-r named the milter's resolver socket. There is none now: set dns.servers in server.properties, and run \"dnsbl serve\"");
                case "-p" ->
                    throw new IllegalArgumentException(
                            "-p named the milter's socket for sendmail. dnsbl now speaks SMTP itself: set smtp.listen in server.properties, and run \"dnsbl serve\"");
                default -> target.add(flag);
            }
            if (TAKE_A_VALUE.contains(flag) && !rest.isEmpty()) {
                target.add(rest.remove());
            }
        }
        if (job.isEmpty() && !serveOptions.isEmpty() && !"serve".equals(rest.peek())) {
            job.add("serve");
        }
        if (job.isEmpty() && "help".equals(rest.peek())) {
            rest.remove();
            rest.add("--help");
            folders.clear();
        }
        job.addAll(rest);
        job.addAll(folders);
        if (!job.isEmpty() && job.get(0).equals("serve")) {
            job.addAll(serveOptions);
        }
        return job;
    }

    private static List<String> explain(@Nullable String pair) {
        int bar = pair == null ? -1 : pair.lastIndexOf('|');
        if (pair == null || bar < 0) {
            throw new IllegalArgumentException("-e takes 'FROM|TO', such as 'ann@example.org|bob@example.com'");
        }
        return List.of("explain", pair.substring(0, bar), pair.substring(bar + 1));
    }
}
