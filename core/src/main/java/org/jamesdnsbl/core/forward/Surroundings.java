package org.jamesdnsbl.core.forward;

import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.smtp.SmtpPeer;

/**
 * All that forwarding takes from outside but the store and the policy, so that a simulation can stand in for it.
 *
 * @param addresses of a host name; apart from DNS, since the hosts file is read on a thread of its own
 * @param dialler cancelling what it returns hangs up
 * @param mxPort where exchangers listen
 * @param ticker milliseconds that only ever go forward
 * @param loop runs one task at a time, in order, and owns all of the forwarder's state
 * @param disk for the little that blocks: reading a message to return it, and listing held mail
 */
record Surroundings(
        Dns dns,
        Function<String, CompletableFuture<DnsAnswer>> addresses,
        Function<SmtpPeer, CompletableFuture<? extends SmtpDialogue>> dialler,
        int mxPort,
        Clock clock,
        LongSupplier ticker,
        Executor loop,
        Executor disk) {}
