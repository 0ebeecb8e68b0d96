package org.jamesdnsbl.it;

import java.nio.file.Path;

/** Files of the checkout that is being tested. */
final class Checkout {
    static final Path ROOT = Path.of(System.getProperty("dnsbl.checkout"));
    static final String VERSION = System.getProperty("dnsbl.version");

    private Checkout() {}

    static Path sample(String name) {
        return ROOT.resolve("conf-samples").resolve(name);
    }
}
