package org.jamesdnsbl.core.content.text;

/**
 * Cuts HTML into visible text, links and other markup, by the tokenizer rules of the HTML standard. It builds no tree
 * and keeps no token, so neither nesting nor a 50 MB attribute costs memory.
 */
final class HtmlReader implements TextSink {
    private static final int MAX_NAME_LENGTH = 100;
    private static final int UNQUOTED = -1;
    private static final String CONDITION = "[if";

    private enum State {
        TEXT,
        TAG_OPEN,
        END_TAG_OPEN,
        TAG_NAME,
        BEFORE_ATTRIBUTE,
        ATTRIBUTE_NAME,
        AFTER_ATTRIBUTE_NAME,
        BEFORE_VALUE,
        VALUE,
        DECLARATION_OPEN,
        COMMENT,
        DECLARATION,
        RAW_TEXT
    }

    private final Findings findings;
    private final EntityDecoder text;
    private final EntityDecoder markup;
    private final MarkupReaders readers;
    private final StringBuilder name = new StringBuilder();
    private State state = State.TEXT;
    private String tag = "";
    private boolean isEndTag;

    /** Where the attribute value, comment or raw text goes. */
    private TextSink target;

    private int quote;

    /** Whether the value is a page, whose words may hold the quote that ends it. */
    private boolean isPage;

    /** How much has been seen of what ends the comment or the raw text. */
    private int matched;

    private long commentLength;

    private boolean mayBeConditional;

    /** Whether the latest {@code a} is a link. The words on both sides of a mere anchor are shown as one. */
    private boolean inLink;

    /** @param depth how many pages lie around this one */
    HtmlReader(Findings findings, int depth, boolean wantsBareNames) {
        this.findings = findings;
        HostFinder finder = wantsBareNames ? HostFinder.forProse(findings) : HostFinder.forMarkup(findings);
        this.text = new EntityDecoder(new PercentDecoder(finder), true);
        this.readers = new MarkupReaders(findings, depth);
        this.markup = readers.other();
        this.target = markup;
    }

    @Override
    public void accept(int c) {
        switch (state) {
            case TEXT -> inText(c);
            case TAG_OPEN, END_TAG_OPEN -> afterAngle(c);
            case TAG_NAME -> inTagName(c);
            case BEFORE_ATTRIBUTE, ATTRIBUTE_NAME, AFTER_ATTRIBUTE_NAME -> amongAttributes(c);
            case BEFORE_VALUE -> beforeValue(c);
            case VALUE -> inValue(c);
            case DECLARATION_OPEN -> afterBang(c);
            case COMMENT -> inComment(c);
            case DECLARATION -> inDeclaration(c);
            case RAW_TEXT -> inRawText(c);
        }
    }

    @Override
    public boolean isAtRest() {
        return state == State.TEXT && text.isAtRest();
    }

    @Override
    public int skip(char[] chars, int from, int to) {
        return switch (state) {
            case TEXT -> text.skip(chars, from, to);
            case VALUE -> quote == UNQUOTED || isPage ? from : target.skip(chars, from, to);
            case RAW_TEXT -> matched == 0 ? target.skip(chars, from, to) : from;
            default -> from;
        };
    }

    @Override
    public void end() {
        text.end();
        target.end();
        markup.end();
        state = State.TEXT;
    }

    private void inText(int c) {
        if (c == '<') {
            state = State.TAG_OPEN;
        } else if (c != 0) {
            text.accept(c);
        }
    }

    private void afterAngle(int c) {
        isEndTag = state == State.END_TAG_OPEN;
        if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
            name.setLength(0);
            state = State.TAG_NAME;
            inTagName(c);
        } else if (isEndTag || c == '?') {
            inDeclaration(c);
        } else if (c == '/') {
            state = State.END_TAG_OPEN;
        } else if (c == '!') {
            matched = 0;
            state = State.DECLARATION_OPEN;
        } else {
            text.accept('<');
            state = State.TEXT;
            inText(c);
        }
    }

    private void inTagName(int c) {
        if (!endsName(c)) {
            addToName(c);
            markup.accept(c);
            return;
        }
        tag = name.toString();
        if (!isEndTag) {
            findings.startTag(tag);
            inLink &= !tag.equals("a");
        }
        state = State.BEFORE_ATTRIBUTE;
        amongAttributes(c);
    }

    private void amongAttributes(int c) {
        markup.accept(c);
        if (c == '>') {
            endTag();
        } else if (c == '/') {
            state = State.BEFORE_ATTRIBUTE;
        } else if (isSpace(c)) {
            state = state == State.BEFORE_ATTRIBUTE ? state : State.AFTER_ATTRIBUTE_NAME;
        } else if (c == '=' && state != State.BEFORE_ATTRIBUTE) {
            state = State.BEFORE_VALUE;
        } else {
            if (state != State.ATTRIBUTE_NAME) {
                name.setLength(0);
                state = State.ATTRIBUTE_NAME;
            }
            addToName(c);
        }
    }

    private void beforeValue(int c) {
        if (isSpace(c)) {
            return;
        }
        markup.end();
        String attribute = name.toString();
        inLink |= attribute.equals("href");
        isPage = attribute.equals("srcdoc");
        target = readers.forAttribute(tag, attribute);
        quote = c == '"' || c == '\'' ? c : UNQUOTED;
        state = State.VALUE;
        if (quote == UNQUOTED) {
            inValue(c);
        }
    }

    private void inValue(int c) {
        if (quote == UNQUOTED ? !isSpace(c) && c != '>' : c != quote) {
            target.accept(c);
            return;
        }
        target.end();
        state = State.BEFORE_ATTRIBUTE;
        if (c == '>') {
            endTag();
        }
    }

    private void endTag() {
        text.accept(HtmlTags.joinsText(tag) || (!inLink && tag.equals("a")) ? Characters.SEAM : ' ');
        boolean raw = !isEndTag && (HtmlTags.holdsCode(tag) || HtmlTags.holdsRawText(tag));
        state = raw ? State.RAW_TEXT : State.TEXT;
        target = HtmlTags.holdsCode(tag) ? readers.forCode(tag) : text;
        matched = 0;
    }

    /** Runs to {@code </}, the element's name and a delimiter. */
    private void inRawText(int c) {
        if (matched == tag.length() + 2 && endsName(c)) {
            target.end();
            isEndTag = true;
            state = State.BEFORE_ATTRIBUTE;
            amongAttributes(c);
            return;
        }
        target.accept(c);
        if (c == '<') {
            matched = 1;
        } else if (matched > 0) {
            boolean goesOn =
                    matched == 1 ? c == '/' : matched < tag.length() + 2 && lower(c) == tag.charAt(matched - 2);
            matched = goesOn ? matched + 1 : 0;
        }
    }

    private void afterBang(int c) {
        if (c != '-') {
            inDeclaration(c);
        } else if (++matched == 2) {
            // The opening dashes count towards the end, for <!--> is a whole comment, though <!--!> is not.
            commentLength = 0;
            mayBeConditional = true;
            target = markup;
            state = State.COMMENT;
        }
    }

    /** Runs to {@code -->} or {@code --!>}. */
    private void inComment(int c) {
        target.accept(c);
        if (mayBeConditional && commentLength < CONDITION.length()) {
            mayBeConditional = lower(c) == CONDITION.charAt((int) commentLength);
            if (mayBeConditional && commentLength == CONDITION.length() - 1) {
                target = readers.conditionalPage();
            }
        }
        if (c == '>' && matched >= 2) {
            target.end();
            endComment();
        } else if (c == '-') {
            matched = matched == 3 ? 1 : Math.min(matched + 1, 2);
        } else {
            matched = c == '!' && matched == 2 && commentLength >= 2 ? 3 : 0;
        }
        commentLength++;
    }

    /** A doctype, a processing instruction or a malformed end tag runs to the first {@code >}. */
    private void inDeclaration(int c) {
        state = State.DECLARATION;
        markup.accept(c);
        if (c == '>') {
            endComment();
        }
    }

    private void endComment() {
        text.accept(Characters.SEAM);
        state = State.TEXT;
    }

    private void addToName(int c) {
        if (name.length() < MAX_NAME_LENGTH) {
            name.appendCodePoint(lower(c));
        }
    }

    private static int lower(int c) {
        return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
    }

    private static boolean endsName(int c) {
        return isSpace(c) || c == '/' || c == '>';
    }

    private static boolean isSpace(int c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == '\f';
    }
}
