package org.jamesdnsbl.core.content.text;

import java.nio.charset.Charset;
import org.jsoup.nodes.Entities;
import org.jspecify.annotations.Nullable;

/** Decodes HTML's character references, with or without their semicolon. jsoup knows the names. */
final class EntityDecoder implements TextSink {
    /** The longest is {@code CounterClockwiseContourIntegral}. */
    private static final int MAX_NAME_LENGTH = 32;

    private enum State {
        TEXT,
        NAME,
        BEFORE_DIGITS,
        DIGITS
    }

    private final TextSink next;

    /** The same, if it is of the usual class. Calls through the interface have too many targets to be inlined. */
    private final @Nullable PercentDecoder usualNext;

    private final boolean inHtmlText;
    private final StringBuilder held = new StringBuilder();
    private State state = State.TEXT;
    private int radix;
    private int number;

    /** @param inHtmlText whether {@code &copy} counts in {@code &copyright} and {@code &copy=1}, as it does between tags */
    EntityDecoder(TextSink next, boolean inHtmlText) {
        this.next = next;
        this.usualNext = next instanceof PercentDecoder usual ? usual : null;
        this.inHtmlText = inHtmlText;
    }

    @Override
    public void accept(int c) {
        if (state != State.TEXT && (continuesReference(c) || finishReference(c))) {
            return;
        }
        if (c == '&') {
            state = State.NAME;
        } else if (usualNext != null) {
            usualNext.accept(c);
        } else {
            next.accept(c);
        }
    }

    @Override
    public boolean isAtRest() {
        return state == State.TEXT && next.isAtRest();
    }

    @Override
    public int skip(char[] chars, int from, int to) {
        if (state != State.TEXT) {
            return from;
        }
        return usualNext != null ? usualNext.skip(chars, from, to) : next.skip(chars, from, to);
    }

    @Override
    public void end() {
        if (state != State.TEXT) {
            finishReference(' ');
        }
        next.end();
    }

    private boolean continuesReference(int c) {
        if (c >= 0x80) {
            return false;
        }
        if (state == State.NAME && c == '#' && held.isEmpty()) {
            state = State.BEFORE_DIGITS;
            radix = 10;
            number = 0;
        } else if (state == State.BEFORE_DIGITS && radix == 10 && (c == 'x' || c == 'X')) {
            radix = 16;
        } else if (state != State.NAME && Character.digit(c, radix) >= 0) {
            state = State.DIGITS;
            number = Math.min(number * radix + Character.digit(c, radix), Character.MAX_CODE_POINT + 1);
            return true;
        } else if (state != State.NAME || !Character.isLetterOrDigit(c) || held.length() == MAX_NAME_LENGTH) {
            return false;
        }
        held.append((char) c);
        return true;
    }

    /** Returns whether the character after the reference is its semicolon. */
    private boolean finishReference(int after) {
        State finished = state;
        String text = held.toString();
        state = State.TEXT;
        held.setLength(0);
        if (finished == State.DIGITS) {
            next.accept(numbered(number));
            return after == ';';
        }
        String name = finished == State.NAME ? knownName(text, after) : "";
        next.write(name.isEmpty() ? "&" : Entities.getByName(name));
        next.write(text.substring(name.length()));
        return after == ';' && !name.isEmpty() && name.length() == text.length();
    }

    /** The part of the text that names a character; empty if none does. */
    private String knownName(String text, int after) {
        if (text.length() < 2) {
            return "";
        }
        if (after == ';' && Entities.isNamedEntity(text)) {
            return text;
        }
        if (inHtmlText) {
            return Entities.findPrefix(text);
        }
        return after != '=' && Entities.isBaseNamedEntity(text) ? text : "";
    }

    private static int numbered(int number) {
        if (number >= 0x80 && number <= 0x9F) {
            return new String(new byte[] {(byte) number}, Charset.forName("windows-1252")).charAt(0);
        }
        boolean valid =
                number > 0 && Character.isValidCodePoint(number) && Character.getType(number) != Character.SURROGATE;
        return valid ? number : Characters.REPLACEMENT;
    }
}
