package org.jamesdnsbl.server.james;

import com.google.inject.AbstractModule;
import com.google.inject.Scopes;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.Multibinder;
import org.apache.james.core.Domain;
import org.apache.james.dnsservice.api.DNSService;
import org.apache.james.domainlist.api.DomainList;
import org.apache.james.filesystem.api.FileSystem;
import org.apache.james.mailetcontainer.api.LocalResources;
import org.apache.james.mailetcontainer.api.MailProcessor;
import org.apache.james.mailetcontainer.api.MailetLoader;
import org.apache.james.mailetcontainer.api.MatcherLoader;
import org.apache.james.mailetcontainer.impl.CompositeProcessorImpl;
import org.apache.james.mailetcontainer.impl.JamesMailetContext;
import org.apache.james.mailrepository.api.MailRepositoryStore;
import org.apache.james.metrics.api.GaugeRegistry;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.metrics.api.NoopGaugeRegistry;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.utils.ExtensionConfiguration;
import org.apache.james.utils.GuiceGenericLoader;
import org.apache.james.utils.GuiceMailetLoader;
import org.apache.james.utils.GuiceMatcherLoader;
import org.apache.james.utils.MailetConfigurationOverride;
import org.apache.mailet.MailetContext;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.server.queue.HeldMailRepositoryStore;

/** What matchers and mailets may have injected in the standalone server. */
final class PipelineModule extends AbstractModule {
    private final Engine engine;
    private final MailQueueFactory<?> queues;

    PipelineModule(Engine engine, MailQueueFactory<?> queues) {
        this.engine = engine;
        this.queues = queues;
    }

    @Override
    protected void configure() {
        bind(SharedEngine.class).toInstance(new SharedEngine(engine));
        bind(new TypeLiteral<MailQueueFactory<?>>() {}).toInstance(queues);
        bind(MailRepositoryStore.class).toInstance(new HeldMailRepositoryStore(engine.forwarder()));

        NoMailboxes noMailboxes = new NoMailboxes(Domain.of(engine.settings().hostname()));
        bind(DomainList.class).toInstance(noMailboxes);
        bind(LocalResources.class).toInstance(noMailboxes);
        bind(DNSService.class).toInstance(new JamesDns(engine.informants().dns()));
        bind(FileSystem.class).toInstance(new JamesFiles(engine.folders()));
        bind(MetricFactory.class).toInstance(new NoMetrics());
        bind(GaugeRegistry.class).toInstance(new NoopGaugeRegistry());

        bind(ExtensionConfiguration.class).toInstance(ExtensionConfiguration.DEFAULT);
        Multibinder.newSetBinder(binder(), MailetConfigurationOverride.class);
        bind(GuiceGenericLoader.class).in(Scopes.SINGLETON);
        bind(MailetLoader.class).to(GuiceMailetLoader.class);
        bind(MatcherLoader.class).to(GuiceMatcherLoader.class);
        bind(JamesMailetContext.class).in(Scopes.SINGLETON);
        bind(MailetContext.class).to(JamesMailetContext.class);
        bind(CompositeProcessorImpl.class).in(Scopes.SINGLETON);
        bind(MailProcessor.class).to(CompositeProcessorImpl.class);
    }
}
