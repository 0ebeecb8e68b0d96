package org.jamesdnsbl.core.context;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.syntax.ClientKeys;
import org.jamesdnsbl.core.syntax.Entries;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.EntryIndex;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Statement;
import org.jspecify.annotations.Nullable;

/** A context's {@code client_list}, in front of its ancestors'. A look-up costs one probe for each prefix length used. */
final class ClientTable {
    static final ClientTable NONE = new ClientTable(EntryIndex.EMPTY, null);

    private final EntryIndex networks;
    private final @Nullable ClientTable outer;
    private final BitSet lengthsV4 = new BitSet();
    private final BitSet lengthsV6 = new BitSet();

    private ClientTable(EntryIndex networks, @Nullable ClientTable outer) {
        this.networks = networks;
        this.outer = outer;
    }

    ClientTable refinedBy(Body body) {
        List<Statement> blocks = body.all(Keyword.CLIENT_LIST);
        if (blocks.isEmpty()) {
            return this;
        }
        Entries entries = Entries.of(blocks);
        ClientTable table = new ClientTable(EntryIndex.of(entries), this);
        entries.forEach(entry -> table.noteLengthOf(entry.key()));
        return table;
    }

    private void noteLengthOf(String network) {
        boolean v6 = network.indexOf(':') >= 0;
        int slash = network.indexOf('/');
        int whole = v6 ? 128 : 32;
        (v6 ? lengthsV6 : lengthsV4).set(slash < 0 ? whole : Integer.parseInt(network.substring(slash + 1)));
    }

    Optional<ClientListing> find(InetAddress client) {
        for (ClientTable table = this; table != null; table = table.outer) {
            BitSet lengths = client instanceof Inet4Address ? table.lengthsV4 : table.lengthsV6;
            for (int length = lengths.length() - 1; length >= 0; length = lengths.previousSetBit(length - 1)) {
                Entry entry = table.networks.first(List.of(ClientKeys.of(client, length)));
                if (entry != null) {
                    return Optional.of(
                            new ClientListing(entry.values().contains("accept"), entry.key(), entry.position()));
                }
            }
        }
        return Optional.empty();
    }
}
