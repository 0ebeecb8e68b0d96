package org.jamesdnsbl.core.content.text;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jspecify.annotations.Nullable;

/**
 * Finds http and https URLs, and bare names, in running text.
 *
 * <p>A name is held back until it is clear that no {@code @} follows: {@code ann.name@example.org} has one host, and
 * so has {@code http://bank.com:x@example.org/}. In a URL's path only further URLs count, so {@code /setup.py} is no
 * Paraguayan domain.
 */
final class HostFinder implements UnescapedSink {
    /** Beyond this, the names in a long user part are reported after all. */
    private static final int MAX_HELD = 8;

    private enum Place {
        TEXT,
        SLASHES,
        AUTHORITY,
        PATH
    }

    private final Findings findings;
    private final boolean wantsBareNames;
    private final HostBuffer run = new HostBuffer();
    private final List<Candidate> held = new ArrayList<>();
    private final UrlPath path;
    private Place place = Place.TEXT;

    /** Whether the run stands where a URL has its host. */
    private boolean atHost;

    private boolean sawSlash;
    private boolean insideOtherUrl;
    private int urlEscapes;

    private boolean atSeam;

    /** The run as it stood at an inline tag, where the name may have ended. */
    private @Nullable Candidate beforeSeam;

    private HostFinder(Findings findings, boolean wantsBareNames, int wrappers) {
        this.findings = findings;
        this.wantsBareNames = wantsBareNames;
        this.path = new UrlPath(findings, wrappers);
    }

    /** For text that people read. */
    static HostFinder forProse(Findings findings) {
        return new HostFinder(findings, true, 0);
    }

    /** For scripts, styles and comments, where {@code window.name} is no host. */
    static HostFinder forMarkup(Findings findings) {
        return new HostFinder(findings, false, 0);
    }

    /** For what lay within this many wrappers. */
    static HostFinder forTargets(Findings findings, int wrappers) {
        return new HostFinder(findings, false, wrappers);
    }

    /** The text that follows is the path of a URL with this host. */
    void beginPath(@Nullable String host) {
        path.begin(host);
        place = Place.PATH;
    }

    @Override
    public void accept(int c, int escapes) {
        if (c == Characters.SEAM) {
            atSeam = !run.isEmpty();
            return;
        } else if (place == Place.SLASHES) {
            afterScheme(c, escapes);
            return;
        }
        if (belongsToRun(c)) {
            if ((c >= 0x80 || run.last() >= 0x80) && ScriptBreaks.beginsNewWord(run, c, atHost)) {
                endRun();
            } else if (atSeam) {
                acrossSeam(c);
            }
            run.add(c);
        } else {
            delimiter(c, escapes);
        }
        if (place == Place.PATH) {
            path.add(c);
        }
    }

    @Override
    public boolean isAtRest() {
        return place == Place.TEXT && run.isEmpty() && held.isEmpty();
    }

    @Override
    public int skipPlain(char[] chars, int from, int to) {
        if (place == Place.SLASHES) {
            return from;
        } else if (place != Place.PATH && (wantsBareNames || place == Place.AUTHORITY || !held.isEmpty())) {
            int start = chars[from - 1] <= ' ' && isAtRest() ? PlainWords.end(chars, from, to) : from;
            return atSeam || run.last() >= 0x80 ? start : run.addName(chars, start, to);
        }
        int end = PlainWords.endOfInert(chars, from, to, place == Place.PATH);
        if (place == Place.PATH) {
            path.add(chars, from, end);
        }
        // Here only a scheme matters, so only the last letters.
        int start = Math.max(from, end - "https".length());
        for (int i = start; i < end; i++) {
            if (!HostNames.isAsciiNameCharacter(chars[i])) {
                run.clear();
            } else {
                run.add(chars[i]);
            }
        }
        return end;
    }

    @Override
    public void end() {
        endRun();
        endUrl();
    }

    private boolean belongsToRun(int c) {
        if (c >= 0x80 && Characters.isDot(c)) {
            return place != Place.PATH && !ScriptBreaks.endsSentence(run, c, atHost);
        } else if (c >= 0x80) {
            return Characters.isNameCharacter(c) || (atHost && Characters.isSymbol(c));
        }
        if (HostNames.isAsciiNameCharacter(c)) {
            return c != '.' || run.last() != '.';
        }
        return atHost && (c == '[' ? run.isEmpty() : (c == ':' || c == ']') && run.isInBrackets());
    }

    /**
     * In {@code <b>a.com</b>Click} a name ends at the tag, and in {@code report.do<wbr>cx} none does. Nearly any two
     * letters are a country's domain, so those need a capital or a digit after them.
     */
    private void acrossSeam(int c) {
        atSeam = false;
        if (place == Place.PATH || !run.isAscii() || !run.isDotted() || run.length() > ScriptBreaks.MAX_JUDGED_LENGTH) {
            return;
        }
        Candidate soFar = candidate();
        boolean newWord = !Character.isLetter(c) || (Character.isUpperCase(c) && !Character.isUpperCase(run.last()));
        boolean longSuffix = run.length() - soFar.written().lastIndexOf('.') > 3;
        if ((newWord || longSuffix) && c != '.' && (beforeSeam == null || soFar.isPublic())) {
            beforeSeam = soFar;
        }
    }

    private void afterScheme(int c, int escapes) {
        if (isSlash(c) && (!sawSlash || escapes <= urlEscapes)) {
            urlEscapes = Math.max(urlEscapes, escapes);
            sawSlash = true;
        } else {
            place = Place.AUTHORITY;
            atHost = true;
            accept(c, escapes);
        }
    }

    private void delimiter(int c, int escapes) {
        boolean plainInUserPart = place == Place.AUTHORITY && escapes > urlEscapes;
        boolean scheme = c == ':' && !plainInUserPart && run.dropWebScheme();
        endRun();
        if (scheme) {
            release();
            path.end();
            insideOtherUrl = place == Place.PATH;
            place = Place.SLASHES;
            sawSlash = false;
            urlEscapes = escapes;
        } else if (place == Place.TEXT) {
            inText(c);
        } else if (escapes == 0 && endsUrl(c)) {
            endUrl();
        } else if (place == Place.AUTHORITY && !plainInUserPart) {
            inAuthority(c, escapes);
        }
    }

    private void inText(int c) {
        if (held.isEmpty() || c == '+' || c == '=') {
            return;
        }
        if (c == '@') {
            held.clear();
        } else if (c == '/' && held.get(held.size() - 1).isPublic()) {
            place = Place.PATH;
        }
        release();
        if (place == Place.TEXT) {
            path.end();
        }
    }

    private void inAuthority(int c, int escapes) {
        if (isSlash(c) || c == '?' || c == '#' || escapes < urlEscapes || (insideOtherUrl && c == '&')) {
            release();
            place = Place.PATH;
        } else if (c == '@') {
            held.clear();
            atHost = true;
        } else if (c >= 0x80 || ",;'()[]|".indexOf(c) >= 0) {
            // This may end the URL or be part of a user name, so both readings count.
            release();
        }
    }

    private void endRun() {
        boolean wanted = atHost ? !run.isEmpty() : run.isDotted() && wantsBareNames && place != Place.PATH;
        if (wanted) {
            if (held.size() >= MAX_HELD) {
                release();
            }
            Candidate whole = candidate();
            if (beforeSeam != null && !whole.isPublic()) {
                held.add(beforeSeam);
            }
            held.add(whole);
        }
        run.clear();
        atHost = false;
        atSeam = false;
        beforeSeam = null;
    }

    private void endUrl() {
        release();
        path.end();
        place = Place.TEXT;
    }

    /** Without a slash, {@code HTTP:80} is more likely a port than the address 0.0.0.80. */
    private Candidate candidate() {
        return new Candidate(run.toString(), atHost && sawSlash, atHost);
    }

    private void release() {
        for (Candidate candidate : held) {
            path.begin(candidate.reportTo(findings));
        }
        held.clear();
    }

    private boolean endsUrl(int c) {
        if (c >= 0x80) {
            return place == Place.PATH || Character.isSpaceChar(c);
        }
        return c <= ' ' || c == '<' || c == '>' || c == '"';
    }

    private static boolean isSlash(int c) {
        return c == '/' || c == '\\';
    }
}
