package org.jamesdnsbl.core.content.mime;

import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.content.text.TextSink;

/** Builds the chain of decoders for each body of one message. */
final class BodyChains {
    private final Findings findings;
    private final ScanLimits limits = new ScanLimits();

    BodyChains(Findings findings) {
        this.findings = findings;
    }

    ScanLimits limits() {
        return limits;
    }

    /** A binary part is not even decoded. */
    ByteSink of(PartType type, int depth) {
        if (type.kind() == PartType.Kind.BINARY) {
            return ByteSink.DISCARD;
        }
        return switch (type.encoding()) {
            case NONE -> decoded(type, depth);
            case BASE64 -> new Base64Body(new Base64Decoder(decoded(type, depth)), text(PartType.PLAIN_TEXT, false));
            case QUOTED_PRINTABLE -> new QuotedPrintableDecoder(decoded(type, depth));
            case UUENCODE ->
                new UuDecoder(text(PartType.PLAIN_TEXT, false), name -> {
                    limits.countPart(depth + 1);
                    return decoded(type, depth + 1);
                });
        };
    }

    /** For text that has no header, such as an epilogue. */
    ByteSink plainText(int depth) {
        return decoded(PartType.PLAIN_TEXT, depth);
    }

    /** For lines in a header that are no fields: clients differ on whether the body begins with them. */
    ByteSink forStrayLines(PartType typeSoFar, int depth) {
        return typeSoFar.kind() == PartType.Kind.MESSAGE ? plainText(depth) : of(typeSoFar, depth);
    }

    private ByteSink decoded(PartType type, int depth) {
        return switch (type.kind()) {
            case TEXT -> new UuDecoder(text(type, false), name -> uuencodedFile(name, depth + 1));
            case HTML -> text(type, false);
            case MESSAGE -> limits.counting(new MimeReader(this, depth + 1));
            case BINARY -> text(type, true);
        };
    }

    /** Such a file has no type, so one with an unknown name is read unless it turns out to be binary. */
    private ByteSink uuencodedFile(String name, int depth) {
        limits.countPart(depth);
        return limits.counting(decoded(PartType.of(PartType.Kind.ofFile(name)), depth));
    }

    private ByteSink text(PartType type, boolean mayBeBinary) {
        return limits.counting(new TextBody(type.charset(), mayBeBinary, () -> reader(type)));
    }

    private TextSink reader(PartType type) {
        if (type.kind() == PartType.Kind.HTML) {
            return TextSink.html(findings);
        }
        return type.joinsLines() ? new FlowedText(TextSink.plain(findings)) : TextSink.plain(findings);
    }
}
