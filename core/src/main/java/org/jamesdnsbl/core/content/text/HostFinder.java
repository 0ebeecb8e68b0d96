package org.jamesdnsbl.core.content.text;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.content.hosts.HostNames;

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

    /** Keeps a name with a tag after every letter from being judged hundreds of times. */
    private static final int MAX_LENGTH_AT_SEAM = 80;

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
    private Place place = Place.TEXT;

    /** Whether the run stands where a URL has its host. */
    private boolean atHost;

    private boolean sawSlash;
    private boolean insideOtherUrl;
    private int urlEscapes;

    private HostFinder(Findings findings, boolean wantsBareNames) {
        this.findings = findings;
        this.wantsBareNames = wantsBareNames;
    }

    /** For text that people read. */
    static HostFinder forProse(Findings findings) {
        return new HostFinder(findings, true);
    }

    /** For scripts, styles and comments, where {@code window.name} is no host. */
    static HostFinder forMarkup(Findings findings) {
        return new HostFinder(findings, false);
    }

    /** The text that follows is the path of a URL whose host is known. */
    void beginPath() {
        place = Place.PATH;
    }

    @Override
    public void accept(int c, int escapes) {
        if (c == Characters.SEAM) {
            seam();
        } else if (place == Place.SLASHES) {
            afterScheme(c, escapes);
        } else if (belongsToRun(c)) {
            if ((c >= 0x80 || run.last() >= 0x80) && beginsNewWord(c)) {
                endRun();
            }
            run.add(c);
        } else {
            delimiter(c, escapes);
        }
    }

    @Override
    public boolean isAtRest() {
        return place == Place.TEXT && run.isEmpty() && held.isEmpty();
    }

    @Override
    public void end() {
        endRun();
        release();
        place = Place.TEXT;
    }

    private boolean belongsToRun(int c) {
        if (c >= 0x80) {
            return Characters.isNameCharacter(c) || (atHost && Characters.isSymbol(c));
        }
        if (HostNames.isAsciiNameCharacter(c)) {
            return c != '.' || run.last() != '.';
        }
        return atHost && (c == '[' ? run.isEmpty() : (c == ':' || c == ']') && run.isInBrackets());
    }

    /** Chinese, Japanese and Thai put a host in mid-sentence with no space on either side. */
    private boolean beginsNewWord(int c) {
        if (run.isEmpty() || Characters.isInvisible(c)) {
            return false;
        }
        boolean unspaced = Characters.isUnspaced(c);
        if (run.isAscii() && run.isDotted() && unspaced && candidate().isPublic()) {
            return true;
        }
        if (atHost) {
            // An ideographic full stop after a Latin host ends the sentence.
            return unspaced && run.last() != '.' && Characters.isDot(run.last()) && run.isDotted();
        }
        return c != '.' && run.last() != '.' && unspaced != Characters.isUnspaced(run.last());
    }

    /** The name may end at an inline tag, or go on behind it. */
    private void seam() {
        if (place != Place.PATH && run.isAscii() && run.isDotted() && run.length() <= MAX_LENGTH_AT_SEAM) {
            candidate().reportTo(findings);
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
            insideOtherUrl = place == Place.PATH;
            place = Place.SLASHES;
            sawSlash = false;
            urlEscapes = escapes;
        } else if (place == Place.TEXT) {
            inText(c);
        } else if (escapes == 0 && endsUrl(c)) {
            release();
            place = Place.TEXT;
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
            if (held.size() == MAX_HELD) {
                release();
            }
            held.add(candidate());
        }
        run.clear();
        atHost = false;
    }

    /** Without a slash, {@code HTTP:80} is more likely a port than the address 0.0.0.80. */
    private Candidate candidate() {
        return new Candidate(run.toString(), atHost && sawSlash, atHost);
    }

    private void release() {
        for (Candidate candidate : held) {
            candidate.reportTo(findings);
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
