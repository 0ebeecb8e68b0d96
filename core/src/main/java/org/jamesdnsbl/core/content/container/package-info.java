/**
 * Takes links, text and further files out of attachments. Each format is one {@link
 * org.jamesdnsbl.core.content.container.Container}, listed in {@link org.jamesdnsbl.core.content.container.Containers}.
 * It gets a whole file in memory, and hands what it finds to {@link org.jamesdnsbl.core.content.container.Contents},
 * which keeps the limits and reads a file within a file like any MIME part:
 *
 * <pre>
 * smime.p7m - SignedMail - a message - winmail.dat - Tnef - bill.pdf - Pdf - https://shop.example.net/
 * </pre>
 *
 * <p>ZIP and XML are read by the JDK, ASN.1 by Bouncy Castle, and PDF's objects and filters by PDFBox. PDFBox's loader
 * is not used, because it inflates streams into the heap with no limit. TNEF with its RTF, and calendars, are read by
 * hand: the libraries for them are megabytes of models for the few fields that hold links.
 */
@NullMarked
package org.jamesdnsbl.core.content.container;

import org.jspecify.annotations.NullMarked;
