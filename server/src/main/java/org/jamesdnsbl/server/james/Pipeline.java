package org.jamesdnsbl.server.james;

import com.google.inject.Guice;
import com.google.inject.Injector;
import org.apache.commons.configuration2.HierarchicalConfiguration;
import org.apache.commons.configuration2.tree.ImmutableNode;
import org.apache.james.mailetcontainer.impl.CompositeProcessorImpl;
import org.apache.james.mailetcontainer.impl.JamesMailSpooler;
import org.apache.james.mailetcontainer.impl.JamesMailetContext;
import org.apache.james.queue.api.MailQueueFactory;
import org.jamesdnsbl.core.engine.Engine;

/** Takes mail from the spool through the matchers and mailets of {@code mailetcontainer.xml}. */
public final class Pipeline implements AutoCloseable {
    private static final int DEFAULT_THREADS = 16;

    private final CompositeProcessorImpl processors;
    private final JamesMailSpooler spooler;
    private final boolean builtIn;
    private boolean started;

    /** @throws UserException if the file is wrong */
    public Pipeline(Engine engine, MailQueueFactory<?> queues) {
        PipelineFile file = new PipelineFile(engine.folders().conf());
        builtIn = file.isBuiltIn();
        Injector injector = Guice.createInjector(new PipelineModule(engine, queues));
        processors = injector.getInstance(CompositeProcessorImpl.class);
        spooler = injector.getInstance(JamesMailSpooler.class);
        try {
            injector.getInstance(JamesMailetContext.class).configure(file.section("context"));
            processors.configure(file.processors());
            processors.init();
            spooler.configure(withDefaults(file.section("spooler")));
        } catch (Exception | LinkageError e) {
            throw file.mistake(e);
        }
    }

    private static HierarchicalConfiguration<ImmutableNode> withDefaults(
            HierarchicalConfiguration<ImmutableNode> spooler) {
        spooler.setProperty("threads", Math.max(1, spooler.getInt("threads", DEFAULT_THREADS)));
        spooler.setProperty("errorRepository", spooler.getString("errorRepository", "held://failed-in-the-pipeline"));
        return spooler;
    }

    /** Whether no file of the operator's replaces ours, which only forwards mail that has passed at SMTP time. */
    public boolean isBuiltIn() {
        return builtIn;
    }

    public void start() {
        spooler.init();
        started = true;
    }

    @Override
    public void close() {
        if (started) {
            spooler.dispose();
        }
        processors.dispose();
    }
}
