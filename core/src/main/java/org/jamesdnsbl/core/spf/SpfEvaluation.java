package org.jamesdnsbl.core.spf;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.james.jspf.core.DNSLookupContinuation;
import org.apache.james.jspf.core.DNSRequest;
import org.apache.james.jspf.core.DNSResponse;
import org.apache.james.jspf.core.SPF1Constants;
import org.apache.james.jspf.core.SPFChecker;
import org.apache.james.jspf.core.SPFCheckerDNSResponseListener;
import org.apache.james.jspf.core.SPFSession;
import org.apache.james.jspf.core.exceptions.NoneException;
import org.apache.james.jspf.core.exceptions.PermErrorException;
import org.apache.james.jspf.core.exceptions.SPFResultException;
import org.apache.james.jspf.core.exceptions.TempErrorException;
import org.apache.james.jspf.terms.AMechanism;
import org.apache.james.jspf.terms.ExistsMechanism;
import org.apache.james.jspf.terms.MXMechanism;
import org.apache.james.jspf.terms.PTRMechanism;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.spf.SpfVerdict.Result;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;

/** One check: runs the session's stack, and stops for each answer that DNS does not have at once. */
final class SpfEvaluation extends SPFSession {
    // RFC 7208, 4.6.4. jSPF counts the ten terms that ask DNS.
    private static final int MAX_VOID_LOOKUPS = 2;
    private static final int MAX_NAMES = 10;

    // A record made to be costly takes milliseconds to parse, which neither an SMTP thread nor the one for DNS can
    // spare.
    private static final int LONG_RECORD = 512;
    private static final Executor FOR_LONG_RECORDS = Threads.pool("spf", 1, 1000);
    private static final Executor AT_ONCE = Runnable::run;

    private static final CheckHost CHECK_HOST = new CheckHost();

    private final Dns dns;
    private final String user;
    private final String domain;
    private final boolean byHelo;
    private final CompletableFuture<SpfVerdict> verdict = new CompletableFuture<>();
    private final Map<String, Object> attributes = new HashMap<>();
    private boolean recordFound;
    private int voidLookups;
    private boolean passedOverDoubt;

    SpfEvaluation(Dns dns, InetAddress client, Address sender, String helo) {
        super(sender.key(), helo, withoutScope(InetAddresses.toAddrString(client)));
        this.dns = dns;
        this.byHelo = sender.isNull();
        this.domain = byHelo ? helo : sender.domain();
        this.user = sender.local().isEmpty() ? "postmaster" : sender.local();
        setCurrentDomain(domain);
    }

    private static String withoutScope(String address) {
        int scope = address.indexOf('%');
        return scope < 0 ? address : address.substring(0, scope);
    }

    CompletableFuture<SpfVerdict> start(Duration maxTime) {
        pushChecker(CHECK_HOST);
        run(null, null);
        return verdict.isDone()
                ? verdict
                : verdict.completeOnTimeout(
                        new SpfVerdict(Result.TEMPERROR, domain, byHelo, true, "DNS took too long"),
                        maxTime.toMillis(),
                        TimeUnit.MILLISECONDS);
    }

    private void run(@Nullable DNSLookupContinuation answered, @Nullable DnsAnswer answer) {
        try {
            DNSLookupContinuation wanted = answered == null || answer == null ? null : deliver(answered, answer);
            while (!verdict.isDone()) {
                if (wanted == null) {
                    wanted = step();
                    continue;
                }
                DNSLookupContinuation asking = wanted;
                CompletableFuture<DnsAnswer> pending = ask(asking.getRequest());
                if (!pending.isDone() || holdsLongRecord(pending.join())) {
                    pending.thenAccept(late -> resume(asking, late));
                    return;
                }
                wanted = deliver(asking, pending.join());
            }
        } catch (TempErrorException e) {
            end(Result.TEMPERROR, e.getMessage());
        } catch (NoneException e) {
            // Sections 5.2 and 6.1: behind include or redirect, a missing record is an error.
            end(recordFound ? Result.PERMERROR : Result.NONE, e.getMessage());
        } catch (SPFResultException | RuntimeException e) {
            end(Result.PERMERROR, e.getMessage());
        }
    }

    private void resume(DNSLookupContinuation answered, DnsAnswer answer) {
        try {
            (holdsLongRecord(answer) ? FOR_LONG_RECORDS : AT_ONCE).execute(() -> run(answered, answer));
        } catch (RejectedExecutionException e) {
            end(Result.TEMPERROR, "too many long SPF records are waiting");
        }
    }

    private static boolean holdsLongRecord(DnsAnswer answer) {
        for (String text : answer.values()) {
            if (text.length() > LONG_RECORD && SpfRecords.isRecord(text)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable DNSLookupContinuation step() throws SPFResultException {
        SPFChecker checker = popChecker();
        if (checker != null) {
            return checker.checkSPF(this);
        }
        String client = getIpAddress();
        switch (getCurrentResult()) {
            case SPF1Constants.PASS -> end(Result.PASS, domain + " lets " + client + " send its mail");
            case SPF1Constants.FAIL -> end(Result.FAIL, domain + " does not let " + client + " send its mail");
            case SPF1Constants.SOFTFAIL -> end(Result.SOFTFAIL, domain + " doubts that " + client + " sends its mail");
            default -> end(Result.NEUTRAL, domain + " says nothing of " + client);
        }
        return null;
    }

    private CompletableFuture<DnsAnswer> ask(DNSRequest request) {
        RecordType type =
                switch (request.getRecordType()) {
                    case DNSRequest.A -> RecordType.A;
                    case DNSRequest.AAAA -> RecordType.AAAA;
                    case DNSRequest.MX -> RecordType.MX;
                    case DNSRequest.PTR -> RecordType.PTR;
                    default -> RecordType.TXT;
                };
        return dns.lookup(request.getHostname().toLowerCase(Locale.ROOT), type);
    }

    private @Nullable DNSLookupContinuation deliver(DNSLookupContinuation asking, DnsAnswer answer)
            throws SPFResultException {
        SPFCheckerDNSResponseListener asker = asking.getListener();
        DNSRequest request = asking.getRequest();
        boolean forName =
                !(asker instanceof CheckHost || asker instanceof AMechanism || asker instanceof ExistsMechanism);
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            if (!forName) {
                throw new TempErrorException("DNS could not tell of " + request.getHostname() + ": " + doubt.why());
            }
            // Sections 5.5 and 7.3: the client's own reverse DNS cannot make an error of the domain's record.
            passedOverDoubt = true;
        } else if (answer.values().isEmpty() && isTermsOwn(asker, request) && ++voidLookups > MAX_VOID_LOOKUPS) {
            throw new PermErrorException("more than " + MAX_VOID_LOOKUPS + " look-ups found nothing");
        }
        // The mechanisms consume the list. The root, as in a null MX, has no address.
        List<String> values = new ArrayList<>(answer.values());
        values.removeIf(String::isEmpty);
        if (request.getRecordType() == DNSRequest.MX && values.size() > MAX_NAMES) {
            throw new PermErrorException(request.getHostname() + " has more than " + MAX_NAMES + " MX records");
        } else if (request.getRecordType() == DNSRequest.PTR && values.size() > MAX_NAMES) {
            values.subList(MAX_NAMES, values.size()).clear();
        }
        return asker.onDNSResponse(new DNSResponse(values), this);
    }

    /** An MX host or a client name without an address of the client's family makes no term void. */
    private static boolean isTermsOwn(SPFCheckerDNSResponseListener asker, DNSRequest request) {
        if (asker instanceof MXMechanism) {
            return request.getRecordType() == DNSRequest.MX;
        } else if (asker instanceof PTRMechanism) {
            return request.getRecordType() == DNSRequest.PTR;
        }
        return asker instanceof AMechanism || asker instanceof ExistsMechanism;
    }

    private void end(Result result, @Nullable String detail) {
        boolean inDoubt = result == Result.TEMPERROR || (passedOverDoubt && result != Result.PASS);
        verdict.complete(new SpfVerdict(
                result, domain, byHelo, inDoubt, Printable.line(detail == null ? result.word() : detail)));
    }

    /** An {@code mx} that finds no address leaves its list of hosts behind, for the next to trip over. */
    void beginTerm() {
        recordFound = true;
        attributes.clear();
    }

    @Override
    public @Nullable Object getAttribute(String key) {
        return attributes.get(key);
    }

    @Override
    public void setAttribute(String key, Object value) {
        attributes.put(key, value);
    }

    @Override
    public @Nullable Object removeAttribute(String key) {
        return attributes.remove(key);
    }

    @Override
    public String getMailFrom() {
        return user + "@" + domain;
    }

    @Override
    public String getCurrentSenderPart() {
        return user;
    }

    @Override
    public String getSenderDomain() {
        return domain;
    }
}
