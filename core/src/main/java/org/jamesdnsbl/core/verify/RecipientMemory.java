package org.jamesdnsbl.core.verify;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.reply.ReplyMeaning;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.verify.Recollection.Status;

/** Which recipients the primaries know, for the day when they cannot be asked. */
public final class RecipientMemory {
    private final Backing backing;
    private final RecipientStore store;

    public RecipientMemory(Backing backing) {
        LocalRecipientStore local = new LocalRecipientStore(backing.database(), RecipientStore.MAX_ENTRIES);
        this.backing = backing;
        this.store = backing.redis()
                .<RecipientStore>map(redis -> new SharedRecipientStore(local, redis))
                .orElse(local);
    }

    /**
     * Blocks.
     *
     * @param scope an {@link Address#key} or an {@link Address#domain}
     * @return the number of recipients that were remembered
     */
    public int forget(String scope) {
        return store.forget(scope, backing.clock().millis());
    }

    CompletableFuture<Optional<Recollection>> recall(Address recipient) {
        return backing.lanes()
                .call(
                        recipient.key(),
                        () -> store.get(recipient.key(), backing.clock().millis()));
    }

    CompletableFuture<Long> forgetMark() {
        return backing.lanes().call("", store::forgetMark);
    }

    CompletableFuture<Void> learn(ReplyMeaning meaning, Address sender, Address recipient, String share) {
        if (backing.isReadOnly()) {
            return completedFuture(null);
        }
        String address = recipient.key();
        long now = backing.clock().millis();
        return switch (meaning) {
            case ACCEPTED, MAILBOX_FULL ->
                inLane(address, () -> store.put(new Recollection(address, Status.KNOWN, now, "", share)));
            case NO_MAILBOX ->
                inLane(address, () -> store.put(new Recollection(address, Status.UNKNOWN, now, "", share)));
            case PERHAPS_NO_MAILBOX ->
                inLane(address, () -> doubt(address, sender.withoutBatv().key(), now, share));
            default -> completedFuture(null);
        };
    }

    /** One sender alone must not condemn a recipient: the primary may have meant the sender. */
    private void doubt(String address, String sender, long now, String share) {
        Recollection before = store.get(address, now).orElse(null);
        if (before == null) {
            store.put(new Recollection(address, Status.DOUBTED, now, sender, share));
        } else if (before.status() != Status.KNOWN && !before.sender().equals(sender)) {
            store.put(new Recollection(address, Status.UNKNOWN, now, sender, share));
        }
    }

    private CompletableFuture<Void> inLane(String address, Runnable change) {
        return backing.lanes().run(address, change);
    }
}
