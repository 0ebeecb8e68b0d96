package org.jamesdnsbl.core.decision;

import java.util.concurrent.CompletableFuture;

/** One step for one recipient. It never blocks. */
interface Check {
    CompletableFuture<Finding> run(Assessment assessment);
}
