package org.jamesdnsbl.benchmarks;

import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Selection;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One decision, from the two addresses as text to the context and its word on the sender. Recipients are spread evenly
 * over all customers, so that the large policy gets no help from a few hot entries. Half of the senders are listed;
 * the others go through every look-up of the customer and its parent.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 10, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 3,
        jvmArgsAppend = {
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:MaxInlineLevel=4",
            "-XX:FreqInlineSize=60",
            "-XX:InlineSmallCode=500"
        })
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class DecisionBenchmark {
    private static final int ENVELOPES = 1 << 18;

    @Param({"10", "10000"})
    public int customers;

    private final String[] senders = new String[ENVELOPES];
    private final String[] recipients = new String[ENVELOPES];
    private GeneratedProvider provider;
    private Policy policy;
    private int next;

    @Setup
    public void load() throws IOException {
        provider = new GeneratedProvider(customers, false);
        policy = PolicyLoader.load(provider.folder()).policy();
        Random random = new Random(1);
        for (int i = 0; i < ENVELOPES; i++) {
            int customer = random.nextInt(customers);
            senders[i] = GeneratedProvider.sender(customer, random.nextInt(2 * GeneratedProvider.SENDERS_PER_CUSTOMER));
            recipients[i] = "bob@" + GeneratedProvider.domain(customer);
        }
    }

    @Benchmark
    public Selection decide() {
        next = (next + 1) % ENVELOPES;
        return policy.select(Address.of(senders[next]), Address.of(recipients[next]));
    }

    @TearDown
    public void delete() throws IOException {
        provider.close();
    }
}
