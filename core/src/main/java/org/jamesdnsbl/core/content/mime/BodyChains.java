package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.content.container.Container;
import org.jamesdnsbl.core.content.container.Containers;
import org.jamesdnsbl.core.content.container.FileLabel;
import org.jamesdnsbl.core.content.container.HeldFile;
import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.content.text.TextSink;

/** Builds the chain of decoders for each body of one message, or of one container in it. */
final class BodyChains {
    private static final Pattern PAGE = Pattern.compile(
            "(?:\u00EF\u00BB\u00BF)?\\s*+<(?:!doctype html|html|head|body|script|iframe|meta|div|table|a|p)[\\s>]",
            Pattern.CASE_INSENSITIVE);

    private final Findings listener;
    private final Findings findings = new OpeningDataUrls();
    private final ScanLimits limits;
    private final ContainerLimits containerLimits;

    BodyChains(Findings listener, ScanLimits limits, ContainerLimits containerLimits) {
        this.listener = listener;
        this.limits = limits;
        this.containerLimits = containerLimits;
    }

    ScanLimits limits() {
        return limits;
    }

    Findings findings() {
        return findings;
    }

    /** A binary part that is no container is decoded only as far as its first bytes. */
    ByteSink of(PartType type, int depth) {
        boolean binary = type.kind() == PartType.Kind.BINARY;
        return switch (type.encoding()) {
            case NONE -> decoded(type, depth);
            case BASE64 ->
                binary
                        ? new Base64Decoder(decoded(type, depth))
                        : new Base64Body(new Base64Decoder(decoded(type, depth)), text(PartType.PLAIN_TEXT));
            case QUOTED_PRINTABLE -> new QuotedPrintableDecoder(decoded(type, depth));
            case UUENCODE ->
                new UuDecoder(binary ? ByteSink.DISCARD : text(PartType.PLAIN_TEXT), name -> {
                    limits.countPart(depth + 1);
                    return decoded(type, depth + 1);
                });
        };
    }

    /** For text that has no header, such as an epilogue. */
    ByteSink plainText(int depth) {
        return reading(PartType.PLAIN_TEXT, depth);
    }

    /** For lines in a header that are no fields: clients differ on whether the body begins with them. */
    ByteSink forStrayLines(PartType typeSoFar, int depth) {
        return typeSoFar.kind() == PartType.Kind.MESSAGE ? plainText(depth) : of(typeSoFar, depth);
    }

    /** For a file that is no MIME part: a uuencoded one, or one within a container. */
    ByteSink file(FileLabel label, int depth) {
        limits.countPart(depth);
        return limits.counting(decoded(PartType.of(label), depth));
    }

    /** @param field unfolded, with one character for each byte */
    void subject(String field) {
        String text = EncodedWords.decode(field);
        if (text.contains(":/") || text.contains(":\\")) {
            TextSink.urls(findings).read(text);
        }
    }

    private ByteSink decoded(PartType type, int depth) {
        return type.kind() == PartType.Kind.HTML && type.label().extensions().isEmpty()
                ? text(type)
                : new FileSniffer(head -> byFirstBytes(type, head, depth));
    }

    /** What claims to be text is read as text whatever else it is, so that a false mark at its start hides nothing. */
    private ByteSink byFirstBytes(PartType type, String head, int depth) {
        List<Container> readers = containerLimits.hasRoom() ? Containers.recognising(type.label(), head) : List.of();
        boolean declared = type.kind() != PartType.Kind.BINARY && type.kind() != PartType.Kind.UNKNOWN;
        ByteSink asDeclared = !declared && PAGE.matcher(head).lookingAt()
                ? text(type.as(PartType.Kind.HTML))
                : (declared || readers.isEmpty()) && !isReplaced(type, readers)
                        ? reading(type, depth)
                        : ByteSink.DISCARD;
        return readers.isEmpty()
                ? asDeclared
                : ByteSink.both(asDeclared, new FileBuffer(type.label(), readers, containerLimits, this::open));
    }

    private static boolean isReplaced(PartType type, List<Container> readers) {
        return !readers.isEmpty()
                && type.kind() == PartType.Kind.TEXT
                && readers.stream().anyMatch(Container::replacesPlainText);
    }

    private ByteSink reading(PartType type, int depth) {
        return switch (type.kind()) {
            case TEXT -> new UuDecoder(text(type), name -> file(FileLabel.of("", "", List.of(name)), depth + 1));
            case HTML, UNKNOWN -> text(type);
            case MESSAGE -> limits.counting(new MimeReader(this, depth + 1));
            case BINARY -> ByteSink.DISCARD;
        };
    }

    private void open(Container container, HeldFile file) {
        containerLimits.open(() -> container.read(file, new ContainerContents(listener, containerLimits)));
    }

    private ByteSink text(PartType type) {
        return limits.counting(new TextBody(type.label().charset(), type.kind(), () -> reader(type)));
    }

    private TextSink reader(PartType type) {
        if (type.kind() == PartType.Kind.HTML) {
            return TextSink.html(findings);
        }
        return type.joinsLines() ? new FlowedText(TextSink.plain(findings)) : TextSink.plain(findings);
    }

    private final class OpeningDataUrls implements Findings {
        @Override
        public void host(String host, boolean isLink) {
            listener.host(host, isLink);
        }

        @Override
        public void startTag(String name) {
            listener.startTag(name);
        }

        @Override
        public void dataUrl(String url, boolean isWhole) {
            byte[] bytes = url.getBytes(UTF_8);
            open(Containers.DATA_URL, new HeldFile(PartType.PLAIN_TEXT.label(), bytes, bytes.length, isWhole));
        }
    }
}
