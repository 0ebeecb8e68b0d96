package org.jamesdnsbl.core.decision;

import java.util.concurrent.Executor;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.context.Policy;

/**
 * What transactions and mailets share.
 *
 * @param disk where a message may be read
 */
public record Judge(Procedure procedure, DecisionLog log, AutoWhite autoWhite, Executor disk, Room room) {
    public Judge(Procedure procedure, DecisionLog log, AutoWhite autoWhite, Executor disk) {
        this(procedure, log, autoWhite, disk, Room.UNLIMITED);
    }

    public Transaction begin(Policy policy, Envelope envelope) {
        return new Transaction(this, policy, envelope);
    }
}
