package org.jamesdnsbl.core.history;

/** What the checks told {@link History#record}, and when. */
record Note(long time, Offer offer, MailState state, String reason, String text, String place, HeaderSummary header) {
    private static final int OBJECT_BYTES = 400;

    /** Roughly the heap that it keeps alive. An address is held in several spellings. */
    int weight() {
        return OBJECT_BYTES
                + 3 * (offer.from().text().length() + offer.to().text().length())
                + text.length()
                + header.weight();
    }
}
