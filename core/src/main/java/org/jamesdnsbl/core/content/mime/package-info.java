/**
 * Turns a message's bytes into the text that a mail client would show, in one pass. Each stage pushes what it has decoded into the next:
 *
 * <pre>
 * MimeReader - Base64Decoder, QuotedPrintableDecoder or none - FileSniffer -+
 *     text, in constant memory:   UuDecoder - TextBody - a reader of core.content.text  -+
 *     a container, held whole:    FileBuffer - a reader of core.content.container       -+
 * </pre>
 *
 * An encoded attached message gets a {@code MimeReader} of its own at the end of such a chain. {@code
 * ScanLimits} refuses a message that passes them; {@code ContainerLimits} only end the reading of an attachment.
 *
 * <p>mime4j parses the header fields. Its splitter and decoders are not used, because a sender can hide a link from
 * them: base64 ends at the first {@code =}, a part ends at any line that begins like the closing boundary, and a
 * boundary of dashes takes quadratic time to find.
 */
@NullMarked
package org.jamesdnsbl.core.content.mime;

import org.jspecify.annotations.NullMarked;
