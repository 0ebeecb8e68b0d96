package org.jamesdnsbl.core.queue;

import java.util.List;
import org.jamesdnsbl.core.support.MessageBytes;

/** A small message of our own, stored in the same commit that settles the mail that it is about. */
public record Notice(List<Envelope> envelopes, MessageBytes body) {}
