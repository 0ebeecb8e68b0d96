package org.jamesdnsbl.core.content.text;

import java.util.Set;

/** What is known of HTML's elements and attributes. All names are lower-case. */
public final class HtmlTags {
    /** The elements of the HTML standard, obsolete ones included. */
    public static final Set<String> STANDARD = words("""
            a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption cite code
            col colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure footer
            form h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link main map
            mark math menu meta meter nav noscript object ol optgroup option output p picture pre progress q rp rt ruby
            s samp script search section select selectedcontent slot small source span strong style sub summary sup svg
            table tbody td template textarea tfoot th thead time title tr track u ul var video wbr
            acronym applet basefont bgsound big blink center dir font frame frameset isindex keygen listing marquee
            menuitem multicol nextid nobr noembed noframes param plaintext rb rtc spacer strike tt xmp
            """);

    private static final Set<String> INLINE = words("""
            abbr acronym b bdi bdo big blink cite code data del dfn em font i ins kbd mark nobr s samp small span strike
            strong time tt u var wbr
            """);

    private static final Set<String> LINK_ATTRIBUTES = words("""
            action background cite codebase data dynsrc formaction href longdesc lowsrc manifest poster src xlink:href
            """);

    private HtmlTags() {}

    /** Such as {@code o:p}, which Office writes. */
    public static boolean isNamespaced(String tag) {
        int colon = tag.indexOf(':');
        return colon > 0 && colon < tag.length() - 1;
    }

    /** Whether the text on both sides of the tag is shown as one word. Browsers pass over tags that they do not know. */
    static boolean joinsText(String tag) {
        return INLINE.contains(tag) || !STANDARD.contains(tag);
    }

    /** Whether the element holds code, in which there are no tags. */
    static boolean holdsCode(String tag) {
        return tag.equals("script") || tag.equals("style");
    }

    /** Whether the element holds text in which there are no tags. */
    static boolean holdsRawText(String tag) {
        return tag.equals("title") || tag.equals("textarea") || tag.equals("xmp");
    }

    static boolean isLinkAttribute(String attribute) {
        return LINK_ATTRIBUTES.contains(attribute);
    }

    private static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+"));
    }
}
