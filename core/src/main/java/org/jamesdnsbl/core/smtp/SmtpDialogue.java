package org.jamesdnsbl.core.smtp;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.support.MessageBytes;

/** What delivery needs of a greeted connection. No method blocks. */
public interface SmtpDialogue {
    /**
     * Sends the lines, in one write if the peer offers PIPELINING, and tells how far the peer got. It never fails.
     *
     * @param timeout the longest wait for one reply
     */
    CompletableFuture<Transcript> exchange(List<String> lines, Duration timeout);

    /** After the 354: sends {@code prefix}, the body and the final dot, and yields the reply to that. */
    CompletableFuture<Reply> data(byte[] prefix, MessageBytes body, Duration timeout);

    /** Whether the last EHLO reply named this keyword, such as {@code 8BITMIME}. */
    boolean supports(String extension);

    boolean isOpen();

    /** Our own end, by which a peer that refuses us may name us. */
    InetAddress localAddress();

    /** The first word of the peer's greeting, in lower case: by custom its host name. */
    String greetingName();

    /** Says goodbye and closes, without making the caller wait. */
    void quit();

    void close();
}
