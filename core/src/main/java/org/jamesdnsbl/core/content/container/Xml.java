package org.jamesdnsbl.core.content.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.DefaultHandler;

/** The JDK's XML parser, with nothing fetched from outside the file and with limits on entities and nesting. */
final class Xml {
    private static final int MAX_ENTITY_USES = 20_000;
    private static final int MAX_ENTITY_CHARACTERS = 1_000_000;
    private static final int MAX_DEPTH = 1000;
    private static final int MAX_ATTRIBUTES = 1000;

    private static final int MAX_DECLARED_ENTITIES = 500;
    private static final int MAX_DECLARED_ATTRIBUTES = 20;

    /** More than the parser looks ahead. */
    private static final byte[] PADDING = " ".repeat(256).getBytes(StandardCharsets.US_ASCII);

    private Xml() {}

    /** Goes as far as the file is well-formed, as a browser does. */
    static void parse(HeldFile file, DefaultHandler handler) {
        SAXParser parser = parser();
        try {
            parser.parse(new SequenceInputStream(file.open(0, file.length()), new Ending()), handler);
        } catch (IOException | SAXException | StackOverflowError endOfWhatCanBeRead) {
            // The handler has had all before it. The stack overflows on a deeply nested declaration.
        }
    }

    /** Lower-case, and without the prefix of its namespace, which a file may choose freely. */
    static String localName(String qualified) {
        return qualified.substring(qualified.indexOf(':') + 1).toLowerCase(Locale.ROOT);
    }

    private static SAXParser parser() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            limit(parser, "entityExpansionLimit", MAX_ENTITY_USES);
            limit(parser, "totalEntitySizeLimit", MAX_ENTITY_CHARACTERS);
            limit(parser, "maxElementDepth", MAX_DEPTH);
            limit(parser, "elementAttributeLimit", MAX_ATTRIBUTES);
            parser.setProperty("http://xml.org/sax/properties/declaration-handler", new Declarations());
            return parser;
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException("the JDK's XML parser lacks a safeguard", e);
        }
    }

    private static void limit(SAXParser parser, String name, int value) throws SAXException {
        parser.setProperty("http://www.oracle.com/xml/jaxp/properties/" + name, Integer.toString(value));
    }

    /** The parser's time grows with the square of their number, and no handler is called meanwhile. */
    private static final class Declarations extends DefaultHandler2 {
        private int entities;
        private int attributes;

        @Override
        public void internalEntityDecl(String name, String value) throws SAXException {
            if (++entities > MAX_DECLARED_ENTITIES) {
                throw new SAXException("too many entities are declared");
            }
        }

        @Override
        public void attributeDecl(
                String element, String name, String type, @Nullable String mode, @Nullable String value)
                throws SAXException {
            if (++attributes > MAX_DECLARED_ATTRIBUTES) {
                throw new SAXException("too many attributes are declared");
            }
        }
    }

    /** Ends in a failure, because at an end of file within a DOCTYPE the parser prints a stack trace. */
    private static final class Ending extends InputStream {
        private final InputStream padding = new ByteArrayInputStream(PADDING);

        @Override
        public int read() throws IOException {
            return orFail(padding.read());
        }

        @Override
        public int read(byte[] into, int from, int count) throws IOException {
            return orFail(padding.read(into, from, count));
        }

        private static int orFail(int result) throws IOException {
            if (result < 0) {
                throw new IOException("the file ends");
            }
            return result;
        }
    }
}
