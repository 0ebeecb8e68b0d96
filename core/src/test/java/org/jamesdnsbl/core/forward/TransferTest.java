package org.jamesdnsbl.core.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.smtp.SmtpPeer;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.tls.TlsRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransferTest {
    @Test
    void aConnectionSendsNoMessageWhileItsLastDeliveryIsUnrecorded(@TempDir Path folder) {
        try (Simulation world = new Simulation(folder, "")) {
            Lane lane = world.store.openLane("test", () -> {});
            Envelope envelope = Envelope.fresh("M", Address.NULL, Simulation.to("bob@one.example"), 0)
                    .in("test", true);
            world.store
                    .pass(List.of(envelope), MessageBytes.of(ForwardingLab.MESSAGE))
                    .join();
            CompletableFuture<SmtpDialogue> call = world.a.dial();
            world.run(1000);
            SmtpPeer peer = new SmtpPeer(new Endpoint("a", 25), InetAddress.getLoopbackAddress(), TlsRule.MAY, null);
            Session session = new Session(new Target(peer, Way.Kind.RELAY), call.join());
            CompletableFuture<Void> recorded = new CompletableFuture<>();
            session.owes(recorded);

            CompletableFuture<Upshot> transfer = new Transfer(
                            session, new Parcel(lane.page(null).join().get(0), null, 0, 0), "mx2.example.net")
                    .run();
            world.run(10_000);
            assertThat(world.a.arrivals).isEmpty();

            recorded.complete(null);
            world.run(1000);
            assertThat(transfer.getNow(Upshot.WORN_OUT).deliveredAny()).isTrue();
        }
    }
}
