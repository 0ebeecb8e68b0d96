package org.jamesdnsbl.core.content.text;

import org.jspecify.annotations.Nullable;

/** The readers for what a page does not show: attribute values, comments, styles and scripts. */
final class MarkupReaders {
    /** Pages within pages: {@code srcdoc} and conditional comments. */
    static final int MAX_DEPTH = 3;

    private final Findings findings;
    private final int depth;
    private final LinkReader linkReader;
    private final EntityDecoder other;
    private final TextSink link;
    private final TextSink linkList;
    private final TextSink refresh;
    private final CodeReader style;
    private final CodeReader script;
    private final TextSink styleAttribute;
    private final TextSink scriptAttribute;
    private @Nullable TextSink framedPage;
    private @Nullable TextSink conditionalPage;

    MarkupReaders(Findings findings, int depth) {
        this.findings = findings;
        this.depth = depth;
        this.linkReader = new LinkReader(findings);
        TextSink urls = new PercentDecoder(HostFinder.forMarkup(findings));
        this.other = new EntityDecoder(urls, false);
        this.link = new EntityDecoder(linkReader, false);
        this.linkList = new EntityDecoder(new LinkListReader(linkReader), false);
        this.refresh = new EntityDecoder(new RefreshReader(urls, linkReader), false);
        this.style = new CodeReader(true, urls, linkReader);
        this.styleAttribute = new EntityDecoder(style, false);
        // A script may write a page, so entities count in it.
        this.script = new CodeReader(false, other, linkReader);
        this.scriptAttribute = new EntityDecoder(new CodeReader(false, urls, linkReader), false);
    }

    /** For markup in which only whole URLs count. */
    EntityDecoder other() {
        return other;
    }

    TextSink forAttribute(String tag, String name) {
        if (HtmlTags.isLinkAttribute(name)) {
            if (tag.equals("base")) {
                linkReader.expectBase();
            }
            return link;
        }
        return switch (name) {
            case "style" -> styleAttribute;
            case "srcset", "imagesrcset", "ping" -> linkList;
            case "content" -> tag.equals("meta") ? refresh : other;
            case "srcdoc" -> framedPage();
            default -> name.startsWith("on") ? scriptAttribute : other;
        };
    }

    /** For the content of {@code style} or {@code script}. */
    TextSink forCode(String tag) {
        return tag.equals("style") ? style : script;
    }

    /** Outlook shows what stands in {@code <!--[if mso]>}. Much of it is Word's settings, so bare names do not count. */
    TextSink conditionalPage() {
        if (conditionalPage == null) {
            conditionalPage = depth < MAX_DEPTH ? new HtmlReader(findings.withoutTags(), depth + 1, false) : other;
        }
        return conditionalPage;
    }

    private TextSink framedPage() {
        if (framedPage == null) {
            framedPage = depth < MAX_DEPTH
                    ? new EntityDecoder(new HtmlReader(findings.withoutTags(), depth + 1, true), false)
                    : other;
        }
        return framedPage;
    }
}
