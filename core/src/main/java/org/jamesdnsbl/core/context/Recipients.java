package org.jamesdnsbl.core.context;

import com.google.common.collect.ImmutableSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;

/** The keys of a context's {@code env_to}: domains, {@code .domain}, full addresses and, with no ancestor to bound them, {@code user@}. */
record Recipients(Set<String> keys) {
    static Recipients of(Collection<String> keys) {
        return new Recipients(ImmutableSet.copyOf(keys));
    }

    static boolean isUser(String key) {
        return key.endsWith("@");
    }

    boolean covers(Address address) {
        return LookupKeys.WITH_SUBDOMAINS.of(address).stream().anyMatch(keys::contains);
    }

    /** What a descendant's entry stands for within these bounds: nothing, if it lies outside. */
    List<String> narrow(String key) {
        if (isDomain(key)) {
            boolean within =
                    keys.contains(key) || LookupKeys.parentsOf(key).stream().anyMatch(keys::contains);
            return within ? List.of(key) : List.of();
        }
        if (!isUser(key)) {
            return covers(Address.of(key)) ? List.of(key) : List.of();
        }
        Set<String> addresses = new LinkedHashSet<>();
        for (String bound : keys) {
            // For a bound that is user@ the domain is empty, and the entry stays as it is.
            String address = key + bound.substring(bound.lastIndexOf('@') + 1);
            if (isDomain(bound) || keys.contains(address) || covers(Address.of(address))) {
                addresses.add(address);
            }
        }
        return List.copyOf(addresses);
    }

    private static boolean isDomain(String key) {
        return key.indexOf('@') < 0;
    }
}
