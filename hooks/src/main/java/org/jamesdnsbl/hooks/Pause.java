package org.jamesdnsbl.hooks;

import org.apache.james.protocols.api.ProtocolSession;

/** Stops one connection's input while a reply is outstanding, so that pipelined replies keep their order. */
public interface Pause {
    ProtocolSession.AttachmentKey<Pause> KEY = ProtocolSession.AttachmentKey.of("dnsbl.pause", Pause.class);

    /** Called on the connection's thread. No further line is handled until {@link #resume}. */
    void begin();

    /** Called on any thread. Runs {@code reply} on the connection's thread unless it has closed, and goes on. */
    void resume(Runnable reply);
}
