package org.jamesdnsbl.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Policy;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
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
 * Loads 10,000 customers and a million sender entries under a 256 MB heap. The first iteration is a cold start; the
 * others are reloads, with the old policy still held. Each prints the heap that stays in use. Collector and inlining
 * are the launcher's.
 */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 3)
@Fork(
        value = 1,
        jvmArgsAppend = {
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:MaxInlineLevel=4",
            "-XX:FreqInlineSize=60",
            "-XX:InlineSmallCode=500"
        })
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class LoadBenchmark {
    @Param({"false", "true"})
    public boolean oneList;

    private GeneratedProvider provider;
    private Policy inForce;

    @Setup
    public void write() throws IOException {
        provider = new GeneratedProvider(10_000, oneList);
    }

    @Benchmark
    public Policy load() {
        inForce = PolicyLoader.load(provider.folder()).policy();
        return inForce;
    }

    @TearDown(Level.Iteration)
    public void printHeap() {
        System.gc();
        long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        System.out.printf("(%d routes, %d MB of heap) ", inForce.routes().size(), used >> 20);
    }

    @TearDown
    public void delete() throws IOException {
        provider.close();
    }
}
