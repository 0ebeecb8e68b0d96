package org.jamesdnsbl.core.content.mime;

/** The message is beyond what the scan takes. The exception's text names the limit, and is fit for a reply. */
public final class ScanLimitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ScanLimitException(String limit) {
        super("Mail cannot be scanned: " + limit, null, false, false);
    }
}
