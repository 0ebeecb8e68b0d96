package org.jamesdnsbl.core.content.container;

import java.util.Set;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.text.TextSink;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** SVG, which a browser opens as a page with links and scripts. It is parsed as XML and then read as HTML. */
final class Svg implements Container {
    private static final Set<String> EXTENSIONS = Set.of("svg");
    private static final Pattern ROOT = Pattern.compile("<(?:\\w{1,20}:|!DOCTYPE )?svg[\\s>]");
    private static final Pattern FIRST_TAG = Pattern.compile("(?:\u00EF\u00BB\u00BF)?\\s*+<");

    @Override
    public boolean recognises(FileLabel label, String head) {
        return label.type().startsWith("image/svg")
                || label.hasExtension(EXTENSIONS)
                || (head.contains("svg")
                        && FIRST_TAG.matcher(head).lookingAt()
                        && ROOT.matcher(head).find());
    }

    @Override
    public int maxBytes() {
        return 4 * MEGABYTE;
    }

    @Override
    public void read(HeldFile file, Contents contents) {
        Xml.parse(file, new AsHtml(contents.html()));
    }

    /** Leaves out what names a vocabulary or a drawing program: namespaces, comments and metadata. */
    private static final class AsHtml extends DefaultHandler {
        private static final Set<String> CODE = Set.of("script", "style");
        private static final Set<String> BLOCKS = Set.of("text", "title", "desc", "svg", "textarea", "xmp");
        private static final Set<String> ANIMATED = Set.of("to", "from", "values");

        private final TextSink html;
        private int inMetadata;
        private boolean inCode;

        AsHtml(TextSink html) {
            this.html = html;
        }

        @Override
        public void startElement(String uri, String local, String qualified, Attributes attributes) {
            String tag = tag(qualified);
            inMetadata += tag.equals("metadata") ? 1 : 0;
            if (inCode || (inMetadata > 0 && !CODE.contains(tag))) {
                return;
            }
            String animates = attributes.getValue("attributeName");
            boolean setsLink = animates != null && animates.endsWith("href");
            html.write("<" + tag);
            for (int i = 0; i < attributes.getLength(); i++) {
                String name = Xml.localName(attributes.getQName(i));
                if (!attributes.getQName(i).startsWith("xmlns") && !name.equals("requiredextensions")) {
                    html.write(" " + (setsLink && ANIMATED.contains(name) ? "href" : name) + "=\"");
                    html.write(attributes.getValue(i).replace("&", "&amp;").replace("\"", "&quot;"));
                    html.write("\"");
                }
            }
            html.write(">");
            inCode = CODE.contains(tag);
        }

        @Override
        public void characters(char[] chars, int from, int count) {
            String text = new String(chars, from, count);
            if (inCode) {
                html.write(text);
            } else if (inMetadata == 0) {
                html.write(text.replace("&", "&amp;").replace("<", "&lt;"));
            }
        }

        @Override
        public void endElement(String uri, String local, String qualified) {
            String tag = tag(qualified);
            inMetadata -= tag.equals("metadata") ? 1 : 0;
            if (!inCode || CODE.contains(tag)) {
                html.write("</" + tag + ">");
                inCode = false;
            }
        }

        private static String tag(String qualified) {
            String name = Xml.localName(qualified);
            return BLOCKS.contains(name) ? "p" : name;
        }
    }
}
