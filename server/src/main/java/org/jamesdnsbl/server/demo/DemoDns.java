package org.jamesdnsbl.server.demo;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Map;
import java.util.Set;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** A name server that lists some names, has a TXT record for some, and knows no others. */
final class DemoDns implements AutoCloseable {
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final Set<String> listed;
    private final Map<String, String> texts;

    DemoDns(Set<String> listed, Map<String, String> texts) throws IOException {
        this.listed = listed;
        this.texts = texts;
        Threads.named("demo-dns").newThread(this::serve).start();
    }

    String address() {
        return "127.0.0.1:" + socket.getLocalPort();
    }

    private void serve() {
        while (!socket.isClosed()) {
            DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
            try {
                socket.receive(packet);
                packet.setData(answer(new Message(packet.getData())).toWire());
                socket.send(packet);
            } catch (IOException e) {
                LoggerFactory.getLogger(DemoDns.class).debug("no answer: {}", Failures.describe(e));
            }
        }
    }

    private Message answer(Message query) {
        Record question = query.getQuestion();
        Message response = new Message(query.getHeader().getID());
        response.getHeader().setFlag(Flags.QR);
        response.getHeader().setFlag(Flags.AA);
        response.addRecord(question, Section.QUESTION);
        String name = question.getName().toString(true);
        if (texts.containsKey(name)) {
            if (question.getType() == Type.TXT) {
                response.addRecord(new TXTRecord(question.getName(), DClass.IN, 60, texts.get(name)), Section.ANSWER);
            }
        } else if (!listed.contains(name)) {
            response.getHeader().setRcode(Rcode.NXDOMAIN);
        } else if (question.getType() == Type.A) {
            response.addRecord(
                    new ARecord(question.getName(), DClass.IN, 60, InetAddresses.forString("127.0.0.2")),
                    Section.ANSWER);
        }
        return response;
    }

    @Override
    public void close() {
        socket.close();
    }
}
