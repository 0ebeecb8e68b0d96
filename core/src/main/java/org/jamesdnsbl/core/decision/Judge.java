package org.jamesdnsbl.core.decision;

import java.util.concurrent.Executor;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.history.HeaderSummary;

/**
 * What transactions and mailets share.
 *
 * @param disk where a message may be read
 */
public record Judge(
        Procedure procedure, DecisionLog log, AutoWhite autoWhite, Executor disk, Room room, HistoryFeed history) {
    public Judge(Procedure procedure, DecisionLog log, AutoWhite autoWhite, Executor disk) {
        this(procedure, log, autoWhite, disk, Room.UNLIMITED, HistoryFeed.NONE);
    }

    public Transaction begin(Policy policy, Envelope envelope) {
        return new Transaction(this, policy, envelope);
    }

    /** Puts a verdict in the log, the metrics and the history. */
    public void record(Assessment assessment, Finding finding, HeaderSummary header) {
        log.record(assessment, finding);
        history.decided(assessment, finding, header);
    }
}
