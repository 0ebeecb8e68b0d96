package org.jamesdnsbl.core.content.text;

import java.lang.Character.UnicodeScript;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jamesdnsbl.core.content.hosts.Suffixes;

/** Where a name begins and ends in Chinese, Japanese or Thai, which put it in mid-sentence with no blank beside it. */
final class ScriptBreaks {
    /** A longer run is not judged while it grows, since that would take quadratic time. */
    static final int MAX_JUDGED_LENGTH = 80;

    private static final int MAX_UNSPACED_TLD_LENGTH = 6;
    private static final int FULL_WIDTH_STOP = 0xFF0E;
    private static final Suffixes PUBLIC = new Suffixes(null, null);

    private ScriptBreaks() {}

    /** Whether a stop other than ASCII's ends the sentence. In a URL it may also stand for a dot, as browsers take it. */
    static boolean endsSentence(HostBuffer run, int stop, boolean atHost) {
        if (run.isEmpty() || (run.lastDot() == '.' && isWholeName(run))) {
            return true;
        } else if (atHost || run.beginsWithWww()) {
            return false;
        }
        return stop != FULL_WIDTH_STOP || Characters.isUnspaced(run.last());
    }

    static boolean beginsNewWord(HostBuffer run, int c, boolean atHost) {
        if (run.isEmpty() || Characters.isInvisible(c)) {
            return false;
        }
        int last = run.last();
        boolean unspaced = Characters.isUnspaced(c);
        if (unspaced && !Characters.isUnspaced(last) && isWholeName(run)) {
            return true;
        } else if (atHost) {
            return unspaced && last != '.' && Characters.isDot(last) && run.isDotted();
        }
        return c != '.' && last != '.' && unspaced != Characters.isUnspaced(last);
    }

    /** Without a sentence that ends in a dot just before the name. Empty for an item of a list, such as "1.购物". */
    static String bareName(String written) {
        int dot = written.indexOf('.');
        if (dot <= 0 || dot == written.length() - 1) {
            return written;
        }
        String rest = written.substring(dot + 1);
        if (!Characters.isUnspaced(written.charAt(dot - 1))) {
            return dot <= 2 && Characters.isUnspaced(rest.charAt(0)) && rest.indexOf('.') < 0 ? "" : written;
        }
        String host = Characters.firstBeyondAscii(rest) < 0 ? HostNames.ofBareName(rest) : null;
        return host != null && (HostNames.isLiteral(host) || PUBLIC.registeredDomain(host) != null) ? rest : written;
    }

    /** For what is no host as a whole: where a host ends to which other characters cling, or -1. */
    static int endOfName(String written, boolean afterScheme) {
        int label = written.lastIndexOf('.') + 1;
        if (label > 1 && label < written.length() && Characters.isUnspaced(written.charAt(label))) {
            int end = endOfUnspacedTld(written, label, afterScheme);
            if (end > 0) {
                return end;
            }
        }
        int foreign = Characters.firstBeyondAscii(written);
        // After a scheme this may be a trade mark sign or a misread character too.
        return afterScheme || (foreign > label && isOtherScript(written.codePointAt(foreign))) ? foreign : -1;
    }

    /** Many such top-level domains are common words, so with no scheme only a Japanese particle may follow one. */
    private static int endOfUnspacedTld(String written, int label, boolean afterScheme) {
        if (!afterScheme && written.charAt(label - 2) >= 0x80) {
            return -1;
        }
        for (int end = Math.min(written.length() - 1, label + MAX_UNSPACED_TLD_LENGTH); end >= label + 2; end--) {
            boolean mayEnd = afterScheme || UnicodeScript.of(written.charAt(end)) == UnicodeScript.HIRAGANA;
            if (mayEnd && Suffixes.isPublic(HostNames.ofBareName("a." + written.substring(label, end)))) {
                return end;
            }
        }
        return -1;
    }

    private static boolean isOtherScript(int c) {
        return Character.isLetter(c) && UnicodeScript.of(c) != UnicodeScript.LATIN;
    }

    private static boolean isWholeName(HostBuffer run) {
        return run.isDotted()
                && (run.isAscii() || run.length() <= MAX_JUDGED_LENGTH)
                && Suffixes.isPublic(HostNames.ofBareName(run.toString()));
    }
}
