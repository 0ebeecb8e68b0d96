package org.jamesdnsbl.core.dns;

import io.netty.buffer.ByteBuf;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** One question, written straight into a datagram and compared with a response before that is parsed. */
final class DnsQuestion {
    private static final int HEADER_BYTES = 12;
    private static final int COUNT_OF_QUESTIONS = 4;
    private static final int RESPONSE_FLAG = 0x80;
    private static final int TRUNCATED_FLAG = 0x02;

    /** After the id: recursion desired, one question, one additional record. */
    private static final byte[] HEADER = {1, 0, 0, 1, 0, 0, 0, 0, 0, 1};

    /** EDNS (RFC 6891) with 1,232 bytes, which no path fragments. */
    private static final byte[] OPTIONS = {0, 0, 41, 4, (byte) 208, 0, 0, 0, 0, 0, 0};

    private final Name name;
    private final int type;
    private final byte[] lowerCaseName;

    DnsQuestion(Name name, int type) {
        this.name = name;
        this.type = type;
        this.lowerCaseName = name.toWireCanonical();
    }

    Name name() {
        return name;
    }

    int type() {
        return type;
    }

    Message asMessage() {
        return Message.newQuery(Record.newRecord(name, type, DClass.IN));
    }

    int datagramSize() {
        return HEADER_BYTES + lowerCaseName.length + 2 * Short.BYTES + OPTIONS.length;
    }

    ByteBuf writeTo(ByteBuf datagram, int id) {
        return datagram.writeShort(id)
                .writeBytes(HEADER)
                .writeBytes(lowerCaseName)
                .writeShort(type)
                .writeShort(DClass.IN)
                .writeBytes(OPTIONS);
    }

    /** RFC 5452, 9.1: the id alone does not make a response. */
    boolean isAnsweredBy(byte[] datagram) {
        int end = HEADER_BYTES + lowerCaseName.length;
        if (datagram.length < end + 2 * Short.BYTES
                || (datagram[2] & RESPONSE_FLAG) == 0
                || number(datagram, COUNT_OF_QUESTIONS) != 1) {
            return false;
        }
        for (int i = 0; i < lowerCaseName.length; i++) {
            int found = datagram[HEADER_BYTES + i];
            if ((found >= 'A' && found <= 'Z' ? found + 'a' - 'A' : found) != lowerCaseName[i]) {
                return false;
            }
        }
        return number(datagram, end) == type && number(datagram, end + Short.BYTES) == DClass.IN;
    }

    static boolean isTruncated(byte[] response) {
        return (response[2] & TRUNCATED_FLAG) != 0;
    }

    private static int number(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << Byte.SIZE | (bytes[at + 1] & 0xFF);
    }
}
