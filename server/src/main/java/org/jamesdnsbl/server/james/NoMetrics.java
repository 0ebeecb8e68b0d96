package org.jamesdnsbl.server.james;

import java.time.Duration;
import org.apache.james.metrics.api.Metric;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.metrics.api.TimeMetric;
import org.reactivestreams.Publisher;

/** James times every command and every mailet. We publish our own metrics, so its timers need cost nothing. */
public final class NoMetrics implements MetricFactory, Metric, TimeMetric, TimeMetric.ExecutionResult {
    @Override
    public Metric generate(String name) {
        return this;
    }

    @Override
    public TimeMetric timer(String name) {
        return this;
    }

    @Override
    public <T> Publisher<T> decoratePublisherWithTimerMetric(String name, Publisher<T> publisher) {
        return publisher;
    }

    @Override
    public <T> Publisher<T> decoratePublisherWithTimerMetricLogP99(String name, Publisher<T> publisher) {
        return publisher;
    }

    @Override
    public void increment() {}

    @Override
    public void decrement() {}

    @Override
    public void add(int value) {}

    @Override
    public void remove(int value) {}

    @Override
    public long getCount() {
        return 0;
    }

    @Override
    public String name() {
        return "none";
    }

    @Override
    public ExecutionResult stopAndPublish() {
        return this;
    }

    @Override
    public Duration elasped() {
        return Duration.ZERO;
    }

    @Override
    public ExecutionResult logWhenExceedP99(Duration threshold) {
        return this;
    }
}
