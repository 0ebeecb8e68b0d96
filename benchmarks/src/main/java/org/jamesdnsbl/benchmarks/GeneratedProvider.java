package org.jamesdnsbl.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A provider's configuration of any size: each customer has a domain, a primary and 100 sender entries. */
final class GeneratedProvider implements AutoCloseable {
    static final int SENDERS_PER_CUSTOMER = 100;

    private final Path folder;

    /** @param oneList all sender entries stand in one block of the parent context, not with the customers */
    GeneratedProvider(int customers, boolean oneList) throws IOException {
        folder = Files.createTempDirectory("dnsbl-benchmark");
        try (Writer out = Files.newBufferedWriter(folder.resolve("dnsbl.conf"))) {
            out.write("context main { env_from unknown { \"<>\" black; }; };\n");
            out.write("context hosted {\n dnsbl bl bl.example \"%s is listed\";\n dnsbl_list bl;\n");
            out.write(" env_from unknown {\n  bulk.example black;\n");
            for (int customer = 0; oneList && customer < customers; customer++) {
                writeSenders(out, customer);
            }
            out.write(" };\n");
            for (int customer = 0; customer < customers; customer++) {
                out.write(" context c" + customer + " {\n  env_to { " + domain(customer) + "; };\n");
                out.write("  relay mail." + domain(customer) + ";\n  env_from {\n");
                if (!oneList) {
                    writeSenders(out, customer);
                }
                out.write("  };\n };\n");
            }
            out.write("};\n");
        }
    }

    private static void writeSenders(Writer out, int customer) throws IOException {
        for (int entry = 0; entry < SENDERS_PER_CUSTOMER; entry++) {
            out.write("   " + sender(customer, entry) + (entry % 2 == 0 ? " white;\n" : " black;\n"));
        }
    }

    static String domain(int customer) {
        return "customer%05d.example".formatted(customer);
    }

    /** Numbers from {@link #SENDERS_PER_CUSTOMER} upward give senders that are not listed. */
    static String sender(int customer, int number) {
        return "user" + (1000 + number) + "@partner" + (100_000 + customer) + ".example";
    }

    Path folder() {
        return folder;
    }

    @Override
    public void close() throws IOException {
        Files.delete(folder.resolve("dnsbl.conf"));
        Files.delete(folder);
    }
}
