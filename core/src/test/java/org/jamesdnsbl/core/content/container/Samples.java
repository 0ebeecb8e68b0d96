package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jamesdnsbl.core.content.Mails;

/** Builds small files of each format. */
public final class Samples {
    private Samples() {}

    /** Of a file that only its first bytes give away. */
    static List<String> hostsIn(byte[] file) {
        return Mails.hosts(Mails.base64("application/octet-stream", file));
    }

    public static byte[] latin1(String text) {
        return text.getBytes(ISO_8859_1);
    }

    public static String invite(String... lines) {
        return "BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\n" + String.join("\r\n", lines)
                + "\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n";
    }

    public static String svg(String inside) {
        return "<svg xmlns='http://www.w3.org/2000/svg' xmlns:x='http://www.w3.org/1999/xlink'>" + inside + "</svg>";
    }

    /** The objects are numbered from 1. */
    public static byte[] pdf(String... objects) {
        StringBuilder file = new StringBuilder("%PDF-1.7\n");
        for (int i = 0; i < objects.length; i++) {
            file.append(i + 1).append(" 0 obj\n").append(objects[i]).append("\nendobj\n");
        }
        return latin1(file + "%%EOF\n");
    }

    public static String annotation(String uri) {
        return "<</Type/Annot/Subtype/Link/Rect[0 0 9 9]/A<</S/URI/URI" + uri + ">>>>";
    }

    public static String objectStream(String object) {
        return "<</Type/ObjStm/N 1/First 5/Filter/FlateDecode>>stream\r\n" + deflated("99 0 " + object) + "\nendstream";
    }

    static String deflated(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(bytes)) {
            out.write(latin1(text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toString(ISO_8859_1);
    }

    public static byte[] zip(String... namesAndTexts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                ZipEntry entry = new ZipEntry(namesAndTexts[i]);
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static String relationships(String target) {
        return "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + "<Relationship Type='http://schemas.microsoft.com/image' Target='inner.example.com/a'/>"
                + "<Relationship Target='" + target + "' TargetMode='External'/></Relationships>";
    }

    public static byte[] tnef(byte[]... attributes) {
        return Bytes.concat(int32(0x223E9F78), new byte[2], Bytes.concat(attributes));
    }

    public static byte[] attribute(int name, byte[] value) {
        return Bytes.concat(new byte[1], int32(name), int32(value.length), value, new byte[2]);
    }

    /** The wanted property comes after a number, a named property and a list of times. */
    public static byte[] properties(int tag, byte[] value) {
        return Bytes.concat(
                int32(4),
                Bytes.concat(int32(0x0E070003), int32(1)),
                Bytes.concat(int32(0x8001000B), new byte[16], int32(1), int32(2), new byte[4], int32(1)),
                Bytes.concat(int32(0x0E081040), int32(2), new byte[16]),
                Bytes.concat(int32(tag), int32(1), int32(value.length), value, new byte[-value.length & 3]));
    }

    /** In the compressed form, though with literals only. */
    public static byte[] rtf(String text) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(Bytes.concat(new byte[8], latin1("LZFu"), new byte[4]));
        for (int i = 0; i < text.length(); i += 8) {
            out.write(0);
            out.writeBytes(latin1(text.substring(i, Math.min(i + 8, text.length()))));
        }
        return out.toByteArray();
    }

    /** With lengths left open and the content in two pieces, as mail programs write it. */
    public static byte[] signed(byte[] content) {
        HexFormat hex = HexFormat.of();
        int half = content.length / 2;
        return Bytes.concat(
                hex.parseHex("308006092a864886f70d010702a0803080020101310f300d06096086480165030402010500"),
                hex.parseHex("308006092a864886f70d010701a0802480"),
                octets(content, 0, half),
                octets(content, half, content.length - half),
                hex.parseHex("0000000000003100000000000000"));
    }

    private static byte[] octets(byte[] content, int from, int count) {
        return ByteBuffer.allocate(6 + count)
                .putShort((short) 0x0484)
                .putInt(count)
                .put(content, from, count)
                .array();
    }

    private static byte[] int32(int value) {
        return ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array();
    }
}
