package org.jamesdnsbl.server.cli;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.queue.MailFilter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Ids and {@link MailOptions} together. */
final class MailSelection {
    static final String IDS = "Queue ids, as \"list\" shows them.";
    private static final String WHICH = "Say which mail: an ID, --to, --from, --reason, --domain or --older-than";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Parameters(paramLabel = "ID", arity = "0..*", description = IDS)
    private List<String> ids = new ArrayList<>();

    @Mixin
    private MailOptions options;

    MailFilter filter() {
        return options.filter(ids);
    }

    MailFilter someFilter() {
        MailFilter filter = filter();
        if (filter.equals(MailFilter.ALL)) {
            throw new ParameterException(spec.commandLine(), WHICH);
        }
        return filter;
    }

    /** For commands that cannot be undone, where a forgotten id must not mean everything. */
    MailFilter explicitFilter(boolean all) {
        MailFilter filter = filter();
        if (filter.equals(MailFilter.ALL) != all) {
            throw new ParameterException(
                    spec.commandLine(), all ? "--all goes with no id and no filter" : WHICH + "; or --all");
        }
        return filter;
    }
}
