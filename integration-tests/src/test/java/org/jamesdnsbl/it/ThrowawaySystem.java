package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;

/**
 * This machine's system under an overlay in memory, where root can install and purge a package without changing the
 * machine. It has no init system: its systemctl only writes its arguments to {@code /systemctl.log}.
 */
final class ThrowawaySystem implements AutoCloseable {
    private static final String SET_UP = """
            mount -t tmpfs tmpfs "$1"
            cd "$1"
            mkdir upper work root
            mount -t overlay overlay -o lowerdir=/,upperdir=upper,workdir=work root
            mount -t proc proc root/proc
            mount --rbind /dev root/dev
            rm -rf root/etc/dnsbl root/var/lib/dnsbl root/usr/sbin/policy-rc.d root/usr/bin/systemctl
            mkdir -p root/run/systemd/system root/packages
            mount --bind -o ro "$2" root/packages
            cat >root/usr/bin/systemctl <<'END'
            #!/bin/sh
            echo "$*" >>/systemctl.log
            case $* in
              *is-enabled*) [ -L /etc/systemd/system/multi-user.target.wants/dnsbl.service ] && echo enabled ;;
              *is-active*) exit 3 ;;
            esac
            END
            chmod +x root/usr/bin/systemctl
            echo $$
            read -r until_the_test_ends
            """;

    private final Path root;
    private final Process keeper;
    private final String keeperId;

    /** @param packages a folder that appears as {@code /packages} */
    ThrowawaySystem(Path emptyFolder, Path packages) throws IOException {
        root = emptyFolder.resolve("root");
        String unshare = Programs.find("unshare", "util-linux");
        keeper = new ProcessBuilder(asRoot(
                        unshare, "--mount", "sh", "-ec", SET_UP, "sh", emptyFolder.toString(), packages.toString()))
                .redirectErrorStream(true)
                .start();
        keeperId = String.valueOf(keeper.inputReader(UTF_8).readLine());
        if (!keeperId.matches("\\d+")) {
            close();
            throw new IllegalStateException("cannot mount an overlay in a namespace of its own: " + keeperId);
        }
    }

    /** Runs shell commands as root, until one fails. */
    Run run(String script) {
        return Run.of(
                asRoot("nsenter", "--mount", "--target", keeperId, "chroot", root.toString(), "bash", "-ec", script),
                "");
    }

    private static List<String> asRoot(String... command) {
        Stream<String> sudo = "root".equals(System.getProperty("user.name")) ? Stream.of() : Stream.of("sudo", "-n");
        return Stream.concat(sudo, Stream.of(command)).toList();
    }

    @Override
    public void close() throws IOException {
        keeper.getOutputStream().close();
        keeper.onExit().join();
    }
}
