package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import javax.net.ssl.SSLSocket;

/** One end of a connection, as lines of ISO 8859-1 so that every byte is kept. */
final class Wire implements AutoCloseable {
    private Socket socket;
    private InputStream in;

    Wire(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new BufferedInputStream(socket.getInputStream());
    }

    /** With its line ending; empty once the peer has closed. */
    String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next >= 0; next = in.read()) {
            line.append((char) next);
            if (next == '\n') {
                break;
            }
        }
        return line.toString();
    }

    String read(int length) throws IOException {
        return new String(in.readNBytes(length), ISO_8859_1);
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    void writeLine(String line) throws IOException {
        write((line + "\r\n").getBytes(UTF_8));
    }

    void startTls(boolean asClient) throws IOException {
        socket = Tls.upgrade(socket, asClient);
        in = new BufferedInputStream(socket.getInputStream());
    }

    boolean isSecure() {
        return socket instanceof SSLSocket;
    }

    Socket socket() {
        return socket;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
