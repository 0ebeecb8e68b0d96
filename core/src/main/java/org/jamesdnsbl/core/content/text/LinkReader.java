package org.jamesdnsbl.core.content.text;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jspecify.annotations.Nullable;

/**
 * Reads the value of an attribute such as {@code href} as the URL standard does: it is one URL, whatever spaces and
 * quotes it holds. A value with no scheme counts as a host if it looks like one, since mail has no base URL
 * unless its page states one.
 */
final class LinkReader implements TextSink {
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[\\x00-\\x7F&&[^A-Za-z0-9._-]]+");

    private enum Place {
        START,
        SCHEME_OR_HOST,
        SLASHES,
        AUTHORITY,
        MAILTO,
        DATA,
        REST
    }

    private final Findings findings;
    private final HostFinder rest;
    private final HostBuffer host = new HostBuffer();
    private final PercentDecoder decoder = new PercentDecoder(new UnescapedSink() {
        @Override
        public void accept(int codePoint, int escapes) {
            read(codePoint, escapes);
        }

        @Override
        public int skipPlain(char[] chars, int from, int to) {
            return place == Place.REST ? rest.skipPlain(chars, from, to) : host.addName(chars, from, to);
        }

        @Override
        public void end() {
            endLink();
        }
    });
    private Place place = Place.START;
    private int slashesWanted;
    private int slashes;
    private boolean isFile;
    private boolean isBase;
    private boolean hasBase;
    private @Nullable MailtoReader mailto;
    private @Nullable DataUrlBuffer data;
    private boolean afterScheme;

    /** A port or a password has begun. */
    private boolean pastHost;

    LinkReader(Findings findings) {
        this.findings = findings;
        this.rest = HostFinder.forMarkup(findings);
    }

    /** The next link is the page's base. If it is absolute, a later link with no scheme is a path below it. */
    void expectBase() {
        isBase = true;
    }

    @Override
    public void accept(int c) {
        if (c == '\t' || c == '\n' || c == '\r') {
            return;
        }
        if (place == Place.DATA) {
            data().accept(c);
        } else {
            decoder.accept(c);
        }
    }

    @Override
    public int skip(char[] chars, int from, int to) {
        boolean inHost = (place == Place.SCHEME_OR_HOST || place == Place.AUTHORITY) && !pastHost;
        return inHost || place == Place.REST ? decoder.skip(chars, from, to) : from;
    }

    @Override
    public void end() {
        decoder.end();
    }

    private void read(int c, int escapes) {
        // Only what is written plainly gives a URL its structure.
        int plain = escapes == 0 ? c : Characters.REPLACEMENT;
        boolean slash = plain == '/' || plain == '\\';
        if (place == Place.START && slash) {
            expectSlashes(2);
        } else if (place == Place.START && plain > ' ') {
            place = Place.SCHEME_OR_HOST;
        } else if (place == Place.SLASHES && !slash) {
            place = slashes >= slashesWanted && !(isFile && slashes == 3) ? Place.AUTHORITY : Place.REST;
        }
        switch (place) {
            case START, DATA -> {}
            case SLASHES -> slashes++;
            case SCHEME_OR_HOST, AUTHORITY -> inAuthority(c, plain);
            case MAILTO -> {
                mailto().accept(c, escapes);
                rest.accept(c, escapes);
            }
            case REST -> rest.accept(c, escapes);
        }
    }

    private void inAuthority(int c, int plain) {
        if (plain == '/' || plain == '\\' || plain == '?' || plain == '#' || (plain == ' ' && !afterScheme)) {
            endAuthority(plain == '/' || plain == '\\');
            rest.accept(c, 0);
        } else if (plain == '@') {
            host.clear();
            pastHost = false;
        } else if (pastHost) {
            return;
        } else if (plain == ':' && !host.isInBrackets()) {
            colon();
        } else if (c <= ' ') {
            pastHost = !host.isEmpty();
        } else {
            host.add(c);
        }
    }

    private void colon() {
        if (host.dropWebScheme()) {
            endAuthority(false);
            isFile = false;
            expectSlashes(0);
        } else if (place == Place.AUTHORITY || host.isDotted()) {
            pastHost = true;
        } else {
            String scheme = host.toString().toLowerCase(Locale.ROOT);
            host.clear();
            isFile = scheme.equals("file");
            switch (scheme) {
                case "mailto" -> place = Place.MAILTO;
                case "data" -> place = Place.DATA;
                default -> expectSlashes(2);
            }
        }
    }

    private void expectSlashes(int count) {
        place = Place.SLASHES;
        slashesWanted = count;
        slashes = 0;
        hasBase |= isBase && (count == 0 || isFile);
        afterScheme = true;
    }

    private void endLink() {
        if (place == Place.MAILTO) {
            mailto().end();
        } else if (place == Place.DATA) {
            data().end();
        } else if (place != Place.REST) {
            endAuthority(false);
        }
        rest.end();
        place = Place.START;
        afterScheme = false;
        isFile = false;
        isBase = false;
    }

    private void endAuthority(boolean beforeSlash) {
        String written = host.toString();
        String found = null;
        if (written.startsWith("[") && written.endsWith("]") && written.contains(":")) {
            found = new Candidate(written, afterScheme, true).reportTo(findings);
        } else if (!written.isEmpty() && (afterScheme || !isRelative(written, beforeSlash))) {
            // Browsers take punctuation for part of a name, as in bank.com&x.example.org, and people mistype.
            String[] pieces = NOT_IN_A_NAME.split(written);
            for (int i = 0; i < pieces.length; i++) {
                found = new Candidate(pieces[i], afterScheme && i == 0, true).reportTo(findings);
            }
        }
        hasBase |= isBase && afterScheme && found != null;
        host.clear();
        pastHost = false;
        afterScheme = false;
        place = Place.REST;
        rest.beginPath(found);
    }

    private boolean isRelative(String written, boolean beforeSlash) {
        return hasBase || (!beforeSlash && !pastHost && HostNames.isLikelyFileName(written));
    }

    private MailtoReader mailto() {
        if (mailto == null) {
            mailto = new MailtoReader(findings);
        }
        return mailto;
    }

    private DataUrlBuffer data() {
        if (data == null) {
            data = new DataUrlBuffer(findings);
        }
        return data;
    }
}
