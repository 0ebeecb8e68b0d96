package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1OctetStringParser;
import org.bouncycastle.asn1.ASN1SequenceParser;
import org.bouncycastle.asn1.ASN1StreamParser;
import org.bouncycastle.asn1.ASN1TaggedObjectParser;
import org.jspecify.annotations.Nullable;

/** Opaque-signed S/MIME: the content of a CMS SignedData (RFC 5652, 5). The signature is not checked. */
final class SignedMail implements Container {
    /** The identifier 1.2.840.113549.1.7.2, as it is encoded. */
    private static final String SIGNED_DATA = "\6\t*\u0086H\u0086\u00F7\r\1\7\2";

    private static final int MAX_SEQUENCE_HEADER = 10;
    private static final Pattern HEADER = Pattern.compile("\r?\n|[\\w-]++ *:(?!/)");

    /** BER has no other way to begin, so type and name add nothing, and encrypted mail is not even held. */
    @Override
    public boolean recognises(FileLabel label, String head) {
        return head.startsWith("0") && head.lastIndexOf(SIGNED_DATA, MAX_SEQUENCE_HEADER) > 0;
    }

    @Override
    public int maxBytes() {
        return 16 * MEGABYTE;
    }

    @Override
    public void read(HeldFile file, Contents contents) throws IOException {
        try {
            InputStream signed = new SignedData(file).content();
            if (signed != null) {
                // Beside mail, documents are signed in this way, as in bill.pdf.p7m.
                InputStream content = new BufferedInputStream(signed);
                content.mark(100);
                boolean isMail = HEADER.matcher(new String(content.readNBytes(100), ISO_8859_1))
                        .lookingAt();
                content.reset();
                contents.file(new FileLabel(isMail ? "message/rfc822" : "", "", List.of()), content);
            }
        } catch (RuntimeException | StackOverflowError e) {
            // Bouncy Castle reports a broken file in many ways.
            throw new IOException(e);
        }
    }

    /** The file's bytes, of which only few may come before the content, since those are built into a tree. */
    private static final class SignedData extends FilterInputStream {
        private static final int MAX_BYTES_BEFORE_CONTENT = 4096;

        private final int length;
        private boolean inContent;

        SignedData(HeldFile file) {
            super(file.open(0, file.length()));
            this.length = file.length();
        }

        /** Null for a detached signature. */
        @Nullable
        InputStream content() throws IOException {
            ASN1SequenceParser signedData =
                    (ASN1SequenceParser) contentOf(new ASN1StreamParser(this, length).readObject());
            if (signedData == null) {
                return null;
            }
            // The version and the digest algorithms.
            signedData.readObject();
            signedData.readObject().toASN1Primitive();
            ASN1OctetStringParser octets = (ASN1OctetStringParser) contentOf(signedData.readObject());
            inContent = true;
            return octets == null ? null : octets.getOctetStream();
        }

        /** Of a sequence of a type and an optional content. */
        private static @Nullable ASN1Encodable contentOf(ASN1Encodable info) throws IOException {
            ASN1SequenceParser fields = (ASN1SequenceParser) info;
            fields.readObject();
            return fields.readObject() instanceof ASN1TaggedObjectParser tagged
                    ? tagged.parseExplicitBaseObject()
                    : null;
        }

        @Override
        public int read() throws IOException {
            checkPosition();
            return in.read();
        }

        @Override
        public int read(byte[] into, int from, int count) throws IOException {
            checkPosition();
            return in.read(into, from, count);
        }

        private void checkPosition() throws IOException {
            if (!inContent && length - in.available() > MAX_BYTES_BEFORE_CONTENT) {
                throw new IOException("too much comes before the content");
            }
        }
    }
}
