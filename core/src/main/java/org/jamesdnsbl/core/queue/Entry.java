package org.jamesdnsbl.core.queue;

/** An envelope as it is stored, with its body. */
public record Entry(long row, Envelope envelope, StoredBody body) {}
