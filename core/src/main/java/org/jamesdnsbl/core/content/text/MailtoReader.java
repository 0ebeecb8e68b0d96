package org.jamesdnsbl.core.content.text;

import java.util.Locale;
import java.util.Set;
import org.jamesdnsbl.core.content.hosts.HostNames;

/** Finds the domain of every address in what follows {@code mailto:} (RFC 6068). */
final class MailtoReader implements UnescapedSink {
    private static final Set<String> ADDRESS_FIELDS = Set.of("to", "cc", "bcc");
    private static final int MAX_FIELD_NAME = 4;

    private enum Place {
        LOCAL_PART,
        DOMAIN,
        FIELD_NAME,
        OTHER_FIELD
    }

    private final Findings findings;
    private final HostBuffer domain = new HostBuffer();
    private final StringBuilder field = new StringBuilder();
    private Place place = Place.LOCAL_PART;

    MailtoReader(Findings findings) {
        this.findings = findings;
    }

    @Override
    public void accept(int c, int escapes) {
        if (escapes == 0 && (c == '?' || c == '&')) {
            endDomain();
            field.setLength(0);
            place = Place.FIELD_NAME;
        } else if (place == Place.FIELD_NAME) {
            inFieldName(c);
        } else if (place != Place.OTHER_FIELD) {
            inAddress(c);
        }
    }

    @Override
    public void end() {
        endDomain();
        place = Place.LOCAL_PART;
    }

    private void inFieldName(int c) {
        if (c == '=') {
            place = ADDRESS_FIELDS.contains(field.toString().toLowerCase(Locale.ROOT))
                    ? Place.LOCAL_PART
                    : Place.OTHER_FIELD;
        } else if (field.length() < MAX_FIELD_NAME) {
            field.appendCodePoint(c);
        }
    }

    private void inAddress(int c) {
        if (c == '@') {
            domain.clear();
            place = Place.DOMAIN;
        } else if (place == Place.DOMAIN
                && (c < 0x80 ? HostNames.isAsciiNameCharacter(c) : Characters.isNameCharacter(c))) {
            domain.add(c);
        } else if (!domain.isEmpty()) {
            endDomain();
            place = Place.LOCAL_PART;
        }
    }

    private void endDomain() {
        if (!domain.isEmpty()) {
            new Candidate(domain.toString(), false, true).reportTo(findings);
            domain.clear();
        }
    }
}
