import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Scopes;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.Multibinder;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.configuration2.XMLConfiguration;
import org.apache.james.dnsservice.api.DNSService;
import org.apache.james.domainlist.api.DomainList;
import org.apache.james.filesystem.api.FileSystem;
import org.apache.james.mailetcontainer.api.LocalResources;
import org.apache.james.mailetcontainer.api.MailProcessor;
import org.apache.james.mailetcontainer.api.MailetLoader;
import org.apache.james.mailetcontainer.api.MatcherLoader;
import org.apache.james.mailetcontainer.impl.CompositeProcessorImpl;
import org.apache.james.mailetcontainer.impl.JamesMailSpooler;
import org.apache.james.mailetcontainer.impl.JamesMailetContext;
import org.apache.james.mailrepository.api.MailRepositoryStore;
import org.apache.james.metrics.api.GaugeRegistry;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.metrics.api.NoopGaugeRegistry;
import org.apache.james.metrics.tests.RecordingMetricFactory;
import org.apache.james.queue.api.MailQueueFactory;
import org.apache.james.server.core.configuration.Configuration;
import org.apache.james.server.core.configuration.FileConfigurationProvider;
import org.apache.james.server.core.filesystem.FileSystemImpl;
import org.apache.james.utils.ExtensionConfiguration;
import org.apache.james.utils.GuiceGenericLoader;
import org.apache.james.utils.GuiceLoader;
import org.apache.james.utils.GuiceMailetLoader;
import org.apache.james.utils.GuiceMatcherLoader;
import org.apache.james.utils.MailetConfigurationOverride;
import org.apache.mailet.MailetContext;

/**
 * James 3.9's class loader, mailet container and spooler, on the working directory's {@code conf} and
 * {@code extensions-jars}. The other classes here stand in for James's SMTP server, WebAdmin and queue.
 * It needs Java 21, so the tests compile it, not Maven.
 */
public final class Host extends AbstractModule {
    private final MemorySpool spool = new MemorySpool();
    private final Repositories repositories = new Repositories();

    public static void main(String[] unused) {
        try {
            new Host().start();
        } catch (Exception | LinkageError e) {
            e.printStackTrace();
            System.exit(1);
        }
    }

    private void start() throws Exception {
        XMLConfiguration file =
                FileConfigurationProvider.getConfig(Files.newInputStream(Path.of("conf/mailetcontainer.xml")));
        Injector injector = Guice.createInjector(this);
        injector.getInstance(JamesMailetContext.class).configure(file.configurationAt("context"));
        CompositeProcessorImpl processors = injector.getInstance(CompositeProcessorImpl.class);
        processors.configure(file.configurationAt("processors"));
        processors.init();
        JamesMailSpooler spooler = injector.getInstance(JamesMailSpooler.class);
        spooler.configure(file.configurationAt("spooler"));
        spooler.init();

        new RepositoryWindow(repositories, spool).listen(port("webadmin.properties", "(?m)^port=(\\d+)"));
        SmtpDoor.listen(port("smtpserver.xml", "<bind>[^:]*:(\\d+)"), spool);
        System.out.println("JAMES server started");
    }

    private static int port(String file, String pattern) throws IOException {
        Matcher found = Pattern.compile(pattern).matcher(Files.readString(Path.of("conf", file)));
        return Integer.parseInt(found.results().findFirst().orElseThrow().group(1));
    }

    @Override
    protected void configure() {
        bind(FileSystem.class)
                .toInstance(new FileSystemImpl(
                        Configuration.builder().workingDirectory(".").build().directories()));
        bind(new TypeLiteral<MailQueueFactory<?>>() {}).toInstance(spool);
        bind(MailRepositoryStore.class).toInstance(repositories);
        bind(MetricFactory.class).toInstance(new RecordingMetricFactory());
        bind(GaugeRegistry.class).toInstance(new NoopGaugeRegistry());
        bindToNothing(DNSService.class);
        bindToNothing(DomainList.class);
        bindToNothing(LocalResources.class);

        bind(ExtensionConfiguration.class).toInstance(ExtensionConfiguration.DEFAULT);
        Multibinder.newSetBinder(binder(), MailetConfigurationOverride.class);
        bind(GuiceLoader.class).to(GuiceGenericLoader.class).in(Scopes.SINGLETON);
        bind(MailetLoader.class).to(GuiceMailetLoader.class);
        bind(MatcherLoader.class).to(GuiceMatcherLoader.class);
        bind(JamesMailetContext.class).in(Scopes.SINGLETON);
        bind(MailetContext.class).to(JamesMailetContext.class);
        bind(CompositeProcessorImpl.class).in(Scopes.SINGLETON);
        bind(MailProcessor.class).to(CompositeProcessorImpl.class);
    }

    /** A service that the container wants, and is asked only whether a domain is local. Every one is. */
    private <T> void bindToNothing(Class<T> service) {
        Object nothing = Proxy.newProxyInstance(
                service.getClassLoader(),
                new Class<?>[] {service},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "containsDomain", "isLocalServer" -> true;
                    default -> throw new UnsupportedOperationException(method.toString());
                });
        bind(service).toProvider(() -> service.cast(nothing));
    }
}
