package org.jamesdnsbl.core.content.text;

import java.util.regex.Pattern;

/**
 * Reads the value of an attribute such as {@code href} as the URL standard does: it is one URL, whatever spaces and
 * quotes it holds. A value with no scheme counts as a host if it looks like one, since mail has no base URL.
 */
final class LinkReader implements TextSink {
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[\\x00-\\x7F&&[^A-Za-z0-9._-]]+");

    private enum Place {
        START,
        SCHEME_OR_HOST,
        SLASHES,
        AUTHORITY,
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
        public void end() {
            endAuthority();
            rest.end();
            place = Place.START;
        }
    });
    private Place place = Place.START;
    private int slashesWanted;
    private boolean afterScheme;

    /** A port or a password has begun. */
    private boolean pastHost;

    LinkReader(Findings findings) {
        this.findings = findings;
        this.rest = HostFinder.forMarkup(findings);
    }

    @Override
    public void accept(int c) {
        if (c != '\t' && c != '\n' && c != '\r') {
            decoder.accept(c);
        }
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
            place = slashesWanted == 0 ? Place.AUTHORITY : Place.REST;
        }
        switch (place) {
            case START -> {}
            case SLASHES -> slashesWanted = Math.max(0, slashesWanted - 1);
            case SCHEME_OR_HOST, AUTHORITY -> inAuthority(c, plain);
            case REST -> rest.accept(c, escapes);
        }
    }

    private void inAuthority(int c, int plain) {
        if (plain == '/' || plain == '\\' || plain == '?' || plain == '#' || (plain == ' ' && !afterScheme)) {
            endAuthority();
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
            endAuthority();
            expectSlashes(0);
        } else if (place == Place.AUTHORITY || host.isDotted()) {
            pastHost = true;
        } else {
            boolean mail = host.toString().equalsIgnoreCase("mailto");
            host.clear();
            if (mail) {
                place = Place.AUTHORITY;
            } else {
                expectSlashes(2);
            }
        }
    }

    private void expectSlashes(int count) {
        place = Place.SLASHES;
        slashesWanted = count;
        afterScheme = true;
    }

    private void endAuthority() {
        String written = host.toString();
        if (written.startsWith("[") && written.endsWith("]") && written.contains(":")) {
            new Candidate(written, afterScheme, true).reportTo(findings);
        } else if (!written.isEmpty()) {
            // Browsers take punctuation for part of a name, as in bank.com&x.example.org, and people mistype.
            String[] pieces = NOT_IN_A_NAME.split(written);
            for (int i = 0; i < pieces.length; i++) {
                new Candidate(pieces[i], afterScheme && i == 0, true).reportTo(findings);
            }
        }
        host.clear();
        pastHost = false;
        afterScheme = false;
        place = Place.REST;
        rest.beginPath();
    }
}
