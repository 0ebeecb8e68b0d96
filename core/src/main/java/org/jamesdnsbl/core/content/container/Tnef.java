package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.content.text.Charsets;
import org.jspecify.annotations.Nullable;

/** Outlook's {@code winmail.dat} ([MS-OXTNEF]): its subject, its body in text, HTML or RTF, and its attachments. */
final class Tnef implements Container {
    private static final String SIGNATURE = "x\u009F>\"";

    /** Outlook opens no file without the signature, whatever its type and name. */
    @Override
    public boolean recognises(FileLabel label, String head) {
        return head.startsWith(SIGNATURE);
    }

    @Override
    public int maxBytes() {
        return 16 * MEGABYTE;
    }

    @Override
    public void read(HeldFile file, Contents contents) throws IOException {
        new TnefAttributes(contents).read(new TnefInput(file.slice(0, file.length())));
    }

    private static final class TnefAttributes {
        private static final int SUBJECT = 0x8004;
        private static final int BODY = 0x800C;
        private static final int ATTACHMENT_DATA = 0x800F;
        private static final int ATTACHMENT_TITLE = 0x8010;
        private static final int ATTACHMENT_START = 0x9002;
        private static final int MESSAGE_PROPERTIES = 0x9003;
        private static final int ATTACHMENT_PROPERTIES = 0x9005;
        private static final int CODE_PAGE = 0x9007;

        private static final int PROPERTY_SUBJECT = 0x0037;
        private static final int PROPERTY_BODY = 0x1000;
        private static final int PROPERTY_RTF = 0x1009;
        private static final int PROPERTY_HTML = 0x1013;
        private static final int PROPERTY_DATA = 0x3701;
        private static final int PROPERTY_FILE_NAME = 0x3707;
        private static final int PROPERTY_MEDIA_TYPE = 0x370E;

        private static final int MAX_NAMES = 4;

        private final Contents contents;
        private final List<String> names = new ArrayList<>();
        private Charset charset = Charsets.forCodePage(1252);
        private String type = "";
        private @Nullable ByteBuffer data;

        TnefAttributes(Contents contents) {
            this.contents = contents;
        }

        /** Each has a level, a name, a type, a length, its value and a checksum. */
        void read(TnefInput in) throws IOException {
            in.take(SIGNATURE.length() + 2);
            try {
                while (in.hasMore()) {
                    contents.spend(0);
                    in.take(1);
                    int name = in.int32() & 0xFFFF;
                    attribute(name, in.take(in.int32()));
                    in.take(2);
                }
            } finally {
                endAttachment();
            }
        }

        private void attribute(int name, ByteBuffer value) throws IOException {
            switch (name) {
                case CODE_PAGE -> charset = Charsets.forCodePage(new TnefInput(value).int32());
                case SUBJECT -> property(PROPERTY_SUBJECT, false, value);
                case BODY -> property(PROPERTY_BODY, false, value);
                case ATTACHMENT_START -> endAttachment();
                case ATTACHMENT_TITLE -> property(PROPERTY_FILE_NAME, false, value);
                case ATTACHMENT_DATA -> property(PROPERTY_DATA, false, value);
                case MESSAGE_PROPERTIES, ATTACHMENT_PROPERTIES -> new TnefInput(value).properties(this::property);
                default -> {}
            }
        }

        private void property(int id, boolean isUnicode, ByteBuffer value) throws IOException {
            Charset used = isUnicode ? UTF_16LE : charset;
            switch (id) {
                case PROPERTY_SUBJECT -> contents.urls().read(shortText(value, used));
                case PROPERTY_BODY -> contents.file(FileLabel.of("text/plain", used.name(), List.of()), open(value));
                case PROPERTY_HTML ->
                    contents.file(FileLabel.of("text/html", isUnicode ? used.name() : "", List.of()), open(value));
                case PROPERTY_RTF ->
                    Rtf.read(Unpacked.by(out -> CompressedRtf.expand(new TnefInput(value), out), contents), contents);
                case PROPERTY_MEDIA_TYPE -> type = shortText(value, used);
                case PROPERTY_FILE_NAME -> {
                    if (names.size() < MAX_NAMES) {
                        names.add(shortText(value, used));
                    }
                }
                case PROPERTY_DATA -> {
                    if (data != null) {
                        endAttachment();
                    }
                    data = value;
                }
                default -> {}
            }
        }

        /** Its names may come before or after its data. */
        private void endAttachment() throws IOException {
            ByteBuffer attached = data;
            FileLabel label = FileLabel.of(type.isEmpty() ? "application/octet-stream" : type, "", names);
            data = null;
            type = "";
            names.clear();
            if (attached != null) {
                contents.file(label, open(attached));
            }
        }

        /** Empty if it is longer than any subject or name. */
        private static String shortText(ByteBuffer value, Charset used) {
            return value.remaining() > 64 * 1024
                    ? ""
                    : used.decode(value).toString().replace("\0", "");
        }

        private static InputStream open(ByteBuffer value) {
            return new ByteArrayInputStream(value.array(), value.arrayOffset(), value.remaining());
        }
    }
}
