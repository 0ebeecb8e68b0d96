package org.jamesdnsbl.core.decision;

import java.time.Clock;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.content.ContentChecker;
import org.jamesdnsbl.core.dkim.Dkim;
import org.jamesdnsbl.core.dns.CachingDns;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.ratelimit.RateLimiter;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.state.State;
import org.jamesdnsbl.core.verify.Verifier;

/** Everything that the checks ask. */
public final class Informants implements AutoCloseable {
    private final State state;
    private final NetworkDns network;
    private final Dns dns;
    private final DnsLists lists;
    private final SmtpClient smtp;
    private final Verifier verifier;
    private final ContentChecker content;
    private final Dkim dkim;
    private final Address operator;

    /** Closing the informants closes the state. */
    public Informants(Settings settings, State state, Clock clock) {
        this.state = state;
        network = new NetworkDns(settings.get(Setting.DNS_SERVERS), settings.get(Setting.DNS_TIMEOUT));
        dns = new CachingDns(network);
        lists = new DnsLists(dns, clock);
        smtp = new SmtpClient(settings.hostname(), dns);
        verifier = state.verifier(smtp);
        dkim = new Dkim(dns, clock);
        operator = settings.notifyAddress();
        content = new ContentChecker(settings, dns, lists);
    }

    public State state() {
        return state;
    }

    public Dns dns() {
        return dns;
    }

    public DnsLists lists() {
        return lists;
    }

    public SmtpClient smtp() {
        return smtp;
    }

    public AutoWhite autoWhite() {
        return state.autoWhite();
    }

    Verifier verifier() {
        return verifier;
    }

    RateLimiter rateLimiter() {
        return state.rateLimiter();
    }

    Dkim dkim() {
        return dkim;
    }

    Address operator() {
        return operator;
    }

    ContentChecker content() {
        return content;
    }

    @Override
    public void close() {
        dkim.close();
        content.close();
        state.close();
        smtp.close();
        network.close();
    }
}
