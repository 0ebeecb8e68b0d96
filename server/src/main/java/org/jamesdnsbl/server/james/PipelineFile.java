package org.jamesdnsbl.server.james;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.configuration2.BaseHierarchicalConfiguration;
import org.apache.commons.configuration2.HierarchicalConfiguration;
import org.apache.commons.configuration2.XMLConfiguration;
import org.apache.commons.configuration2.ex.ConfigurationException;
import org.apache.commons.configuration2.io.FileHandler;
import org.apache.commons.configuration2.tree.ImmutableNode;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** {@code mailetcontainer.xml}: the operator's copy in the configuration folder, else the one that we ship. */
final class PipelineFile {
    private static final String NAME = "mailetcontainer.xml";

    private final String name;
    private final boolean replaced;
    private final XMLConfiguration xml = new XMLConfiguration();

    PipelineFile(Path confFolder) {
        Path copy = confFolder.resolve(NAME);
        replaced = Files.exists(copy);
        name = replaced ? copy.toString() : "the built-in " + NAME;
        try (InputStream in =
                replaced ? Files.newInputStream(copy) : PipelineFile.class.getResourceAsStream("/" + NAME)) {
            DocumentBuilder parser = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
            // Without a handler, the parser prints each error as well as throwing it.
            parser.setErrorHandler(new DefaultHandler());
            xml.setDocumentBuilder(parser);
            new FileHandler(xml).load(in);
        } catch (IOException e) {
            throw UserException.cannot("read", copy, e);
        } catch (ConfigurationException | ParserConfigurationException e) {
            throw e.getCause() instanceof SAXParseException place
                    ? new UserException(
                            new Position(name, place.getLineNumber(), place.getColumnNumber()) + ": "
                                    + Failures.describe(place),
                            e)
                    : mistake(e);
        }
    }

    boolean isBuiltIn() {
        return !replaced;
    }

    HierarchicalConfiguration<ImmutableNode> section(String key) {
        return xml.configurationsAt(key).stream().findFirst().orElseGet(BaseHierarchicalConfiguration::new);
    }

    /** James deletes mail that reaches the end of a processor, so each gets a last stage that holds it. */
    HierarchicalConfiguration<ImmutableNode> processors() {
        HierarchicalConfiguration<ImmutableNode> processors = section("processors");
        for (int i = 0; i <= processors.getMaxIndex("processor"); i++) {
            String processor = "processor(" + i + ")";
            processors.addProperty(processor + ".mailet(-1)[@class]", "HoldMail");
            processors.addProperty(processor + ".mailet[@match]", "All");
            processors.addProperty(
                    processor + ".mailet.reason",
                    "reached the end of the processor " + processors.getString(processor + "[@state]"));
            processors.addProperty(processor + ".mailet.onMailetException", "propagate");
        }
        if (!processors.containsKey("[@enableJmx]")) {
            processors.addProperty("[@enableJmx]", false);
        }
        return processors;
    }

    /** James wraps a mistake several times. The outer message names the stage, and the inner one the cause. */
    UserException mistake(Throwable failure) {
        Throwable root = Throwables.getRootCause(failure);
        String outer = Failures.describe(failure);
        String inner = root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError
                ? "the class " + root.getMessage()
                        + " is not in this server; check its spelling, or put its jar in extensions-jars"
                : Failures.describe(root);
        return new UserException(name + ": " + (outer.contains(inner) ? outer : outer + ": " + inner), failure);
    }
}
