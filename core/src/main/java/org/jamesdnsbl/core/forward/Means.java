package org.jamesdnsbl.core.forward;

import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.settings.Settings;

/** The parts of one forwarder that all its destinations share. */
record Means(
        MailStore store,
        Routing routing,
        Surroundings around,
        Schedule schedule,
        Router router,
        Notices notices,
        Settlement settlement,
        InFlight inFlight,
        HostPool hosts,
        MailExchangers exchangers,
        Gateway gateway) {
    static Means of(MailStore store, Routing routing, Settings settings, Path confFolder, Surroundings around) {
        Schedule schedule = Schedule.of(settings, routing, around);
        Router router = new Router(routing, settings, around.clock());
        Notices notices = new Notices(router, settings, around.clock());
        InFlight inFlight = new InFlight();
        return new Means(
                store,
                routing,
                around,
                schedule,
                router,
                notices,
                new Settlement(router, schedule, notices, inFlight, around),
                inFlight,
                new HostPool(around, new Ourselves(settings), schedule, inFlight),
                new MailExchangers(around.dns(), settings.hostname(), around.mxPort()),
                Gateway.of(settings, confFolder));
    }

    Executor loop() {
        return around.loop();
    }
}
