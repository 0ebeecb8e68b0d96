package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Set;
import org.jamesdnsbl.core.content.text.Charsets;
import org.jamesdnsbl.core.content.text.TextSink;

/** The text and the link fields of an RTF body, or the HTML that it wraps ([MS-OXRTFEX]). */
final class Rtf {
    private static final int HEADER_BYTES = 200;
    private static final int NOT_SKIPPING = Integer.MAX_VALUE;
    private static final Set<String> HIDDEN = Set.of("fonttbl", "colortbl", "stylesheet", "info", "pict", "objdata");
    private static final Set<String> WANTED = Set.of("fldinst", "htmltag");
    private static final Set<String> BREAKS = Set.of(
            "par",
            "line",
            "tab",
            "cell",
            "row",
            "sect",
            "page",
            "field",
            "fldinst",
            "fldrslt",
            "emdash",
            "endash",
            "bullet",
            "lquote",
            "rquote",
            "ldblquote",
            "rdblquote");

    private final HeldFile rtf;
    private final TextSink out;
    private final boolean wrapsHtml;

    /** Text that is not decoded yet, since a character may have several bytes. */
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

    private Charset charset = Charsets.forCodePage(1252);
    private int position;
    private int depth;
    private int skippedDepth = NOT_SKIPPING;
    private boolean afterStar;
    private boolean onlyForRtf;

    /** After a Unicode character come so many that stand in for it. */
    private int standIns = 1;

    private int standInsLeft;

    private Rtf(HeldFile rtf, Contents contents) {
        this.rtf = rtf;
        this.wrapsHtml = rtf.indexOf("\\fromhtml", 0, Math.min(rtf.length(), HEADER_BYTES)) >= 0;
        this.out = wrapsHtml ? contents.html() : contents.prose();
    }

    static void read(HeldFile rtf, Contents contents) {
        new Rtf(rtf.withWholeWords(), contents).read();
    }

    private void read() {
        while (position < rtf.length()) {
            int c = rtf.at(position++);
            if (c == '{') {
                depth++;
            } else if (c == '}') {
                skippedDepth = --depth < skippedDepth ? NOT_SKIPPING : skippedDepth;
            } else if (c == '\\') {
                control();
            } else if (c != '\r' && c != '\n') {
                text(c);
            }
        }
        flush();
        out.end();
    }

    private void control() {
        int start = position;
        while (isLetter(rtf.at(position))) {
            position++;
        }
        if (position == start) {
            symbol(rtf.at(position++));
            return;
        }
        String word = rtf.text(start, position, ISO_8859_1);
        int sign = rtf.at(position) == '-' ? -1 : 1;
        position += sign < 0 ? 1 : 0;
        int number = isDigit(rtf.at(position)) ? 0 : 1;
        while (isDigit(rtf.at(position))) {
            number = Math.min(number * 10 + rtf.at(position++) - '0', 100_000_000);
        }
        position += rtf.at(position) == ' ' ? 1 : 0;
        word(word, sign * number);
    }

    private void symbol(int c) {
        if (c == '*') {
            afterStar = true;
        } else if (c == '\'' && HexFormat.isHexDigit(rtf.at(position)) && HexFormat.isHexDigit(rtf.at(position + 1))) {
            text(HexFormat.fromHexDigit(rtf.at(position)) << 4 | HexFormat.fromHexDigit(rtf.at(position + 1)));
            position += 2;
        } else if (c != '-' && c >= 0) {
            text(c == '~' ? ' ' : c == '_' ? '-' : c);
        }
    }

    private void word(String word, int number) {
        if (HIDDEN.contains(word) || (afterStar && !WANTED.contains(word))) {
            skippedDepth = Math.min(skippedDepth, depth);
        }
        afterStar = false;
        switch (word) {
            case "ansicpg" -> charset = Charsets.forCodePage(number);
            case "htmlrtf" -> onlyForRtf = wrapsHtml && number != 0;
            case "bin" -> position += Math.max(0, number);
            case "uc" -> standIns = number;
            case "u" -> {
                flush();
                if (isShown()) {
                    out.accept(number & 0xFFFF);
                }
                standInsLeft = standIns;
            }
            default -> {
                if (BREAKS.contains(word)) {
                    standInsLeft = 0;
                    text('\n');
                }
            }
        }
    }

    private void text(int octet) {
        if (standInsLeft > 0) {
            standInsLeft--;
        } else if (isShown()) {
            pending.write(octet);
        }
    }

    private boolean isShown() {
        return skippedDepth == NOT_SKIPPING && !onlyForRtf;
    }

    private void flush() {
        out.write(pending.toString(charset));
        pending.reset();
    }

    private static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
