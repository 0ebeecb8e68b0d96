package org.jamesdnsbl.server.james;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.apache.james.dnsservice.api.DNSService;
import org.apache.james.dnsservice.api.TemporaryResolutionException;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.dns.ClientName;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.Hosts;
import org.jamesdnsbl.core.dns.RecordType;

/** DNS for stock mailets in an operator's pipeline, through the configured resolvers. It blocks, as James expects. */
record JamesDns(Dns dns) implements DNSService {
    @Override
    public Collection<String> findMXRecords(String domain) throws TemporaryResolutionException {
        DnsAnswer answer = lookup(domain, RecordType.MX);
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            throw new TemporaryResolutionException(doubt.why());
        }
        return answer instanceof DnsAnswer.Absent absent && absent.nameExists() ? List.of(domain) : answer.values();
    }

    @Override
    public Collection<String> findTXTRecords(String name) {
        return lookup(name, RecordType.TXT).values();
    }

    @Override
    public Collection<InetAddress> getAllByName(String host) throws UnknownHostException {
        List<InetAddress> addresses =
                Hosts.addresses(dns, Domains.toAscii(host).orElse(host)).join();
        if (addresses.isEmpty()) {
            throw new UnknownHostException(host);
        }
        return addresses;
    }

    @Override
    public InetAddress getByName(String host) throws UnknownHostException {
        return getAllByName(host).iterator().next();
    }

    @Override
    public InetAddress getLocalHost() throws UnknownHostException {
        return InetAddress.getLocalHost();
    }

    @Override
    public String getHostName(InetAddress address) {
        return Objects.requireNonNullElse(
                ClientName.lookUp(dns, address).join().name(), InetAddresses.toAddrString(address));
    }

    private DnsAnswer lookup(String name, RecordType type) {
        return dns.lookup(Domains.toAscii(name).orElse(name), type).join();
    }
}
