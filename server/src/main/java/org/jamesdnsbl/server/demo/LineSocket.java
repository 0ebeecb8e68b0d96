package org.jamesdnsbl.server.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;

/** Lines over a socket, for both ends of the demo's dialogues. */
final class LineSocket implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader in;

    LineSocket(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    void write(String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
    }

    String read() throws IOException {
        String line = in.readLine();
        if (line == null) {
            throw new EOFException("the connection was closed");
        }
        return line;
    }

    /** The last line of the next SMTP reply. */
    String reply() throws IOException {
        String line = read();
        return line.startsWith("-", 3) ? reply() : line;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
