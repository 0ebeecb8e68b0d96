package org.jamesdnsbl.it;

import java.nio.file.Path;
import org.jamesdnsbl.harness.Run;

/** The packages that the build has made. */
final class Packages {
    private static final Path BUILT = Checkout.ROOT.resolve("dist/target");
    static final Path DEB = BUILT.resolve("james-dnsbl_" + Checkout.VERSION + "_all.deb");

    private Packages() {}

    /** Returns the installation's top folder. */
    static Path unpackTarball(Path folder) {
        String name = "james-dnsbl-" + Checkout.VERSION;
        Run.of("tar", "-xzf", BUILT.resolve(name + ".tar.gz").toString(), "-C", folder.toString())
                .orFail();
        return folder.resolve(name);
    }
}
