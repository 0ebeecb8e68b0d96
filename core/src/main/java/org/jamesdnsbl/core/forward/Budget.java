package org.jamesdnsbl.core.forward;

/** Counts the connections to many hosts. Hosts that hold many stop growing first, so that there is room for the others. */
final class Budget {
    /** What each host may have when the budget is tight: one call that is slow, and one in case that is forgotten. */
    private static final int OWN = 2;

    private final int tight;
    private final int most;
    private int open;

    Budget(int tight, int most) {
        this.tight = tight;
        this.most = most;
    }

    boolean allowsAnother(int hostHas) {
        return open < (hostHas < OWN ? most : tight);
    }

    void opened() {
        open++;
    }

    void closed() {
        open--;
    }
}
