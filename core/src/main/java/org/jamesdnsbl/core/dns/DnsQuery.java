package org.jamesdnsbl.core.dns;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Message;

/** One question and its tries. Tries overlap, so a late answer to an early one still counts. Touched on the loop only. */
final class DnsQuery implements Inquiry {
    private static final int MIN_TRIES = 4;

    // dnsjava's messages are not used: they quote the name, which may hold an access key.
    private static final DnsAnswer TOO_LATE = new DnsAnswer.CouldNotTell("no answer in time");
    private static final DnsAnswer UNREACHABLE = new DnsAnswer.CouldNotTell("the resolver cannot be reached");
    private static final DnsAnswer NO_TCP = new DnsAnswer.CouldNotTell("a long answer did not come over TCP");

    /** Our dealings with one resolver. */
    private static final class Turn {
        private Resolver.@Nullable Ticket ticket;
        private long datagramsAtSend;
        private boolean overTcp;
        private boolean failed;
    }

    private final DnsQuestion question;
    private final List<Resolver> resolvers;
    private final EventLoop loop;
    private final CompletableFuture<DnsAnswer> answer = new CompletableFuture<>();
    private final Turn[] turns;
    private @Nullable ScheduledFuture<?> timer;
    private int last = -1;
    private int ticksLeft;
    private boolean pinged;

    DnsQuery(DnsQuestion question, List<Resolver> resolvers, EventLoop loop) {
        this.question = question;
        this.resolvers = resolvers;
        this.loop = loop;
        this.turns = new Turn[resolvers.size()];
        for (int i = 0; i < turns.length; i++) {
            turns[i] = new Turn();
        }
    }

    CompletableFuture<DnsAnswer> answer() {
        return answer;
    }

    /** Each try has two ticks: half-way its resolver is pinged if need be, and at the end the next is asked. */
    void start(long timeoutNanos) {
        if (timeoutNanos <= 0) {
            finish(TOO_LATE);
            return;
        }
        ticksLeft = 2 * Math.max(MIN_TRIES, resolvers.size());
        long pause = Math.max(1, timeoutNanos / ticksLeft);
        timer = loop.scheduleAtFixedRate(this::tick, pause, pause, TimeUnit.NANOSECONDS);
        send(next(allAreSilent()));
    }

    private void tick() {
        Resolver asked = resolvers.get(last);
        boolean nothingSince = asked.datagrams() == turns[last].datagramsAtSend;
        if (--ticksLeft == 0) {
            finish(TOO_LATE);
        } else if (ticksLeft % 2 == 1) {
            if (nothingSince) {
                pinged = true;
                asked.ping();
            }
        } else {
            if (nothingSince && pinged) {
                asked.unreachable();
            }
            int next = next(false);
            send(next >= 0 ? next : next(true));
        }
    }

    /** The next resolver in the order written that has not failed this query; -1 if there is none. */
    private int next(boolean silentOnesToo) {
        for (int step = 1; step <= turns.length; step++) {
            int index = (last + step) % turns.length;
            if (!turns[index].failed && (silentOnesToo || !resolvers.get(index).isSilent())) {
                return index;
            }
        }
        return -1;
    }

    private boolean allAreSilent() {
        for (Resolver resolver : resolvers) {
            if (!resolver.isSilent()) {
                return false;
            }
        }
        return true;
    }

    private void send(int index) {
        Turn turn = turns[index];
        Resolver resolver = resolvers.get(index);
        last = index;
        pinged = false;
        turn.datagramsAtSend = resolver.datagrams();
        try {
            if (turn.ticket == null) {
                turn.ticket = resolver.enrol(this);
            }
            turn.ticket.send(question);
        } catch (RuntimeException | LinkageError e) {
            // Thrown from a tick it would end the timer, and the client would wait for ever.
            finish(new DnsAnswer.CouldNotTell("cannot send: " + Failures.describe(e)));
        }
    }

    @Override
    public void received(Resolver from, byte[] datagram) {
        if (!question.isAnsweredBy(datagram)) {
            return;
        }
        Turn turn = turns[resolvers.indexOf(from)];
        if (!DnsQuestion.isTruncated(datagram)) {
            settle(turn, read(datagram));
        } else if (!turn.overTcp) {
            turn.overTcp = true;
            from.askOverTcp(question)
                    .whenCompleteAsync(
                            (response, failure) ->
                                    settle(turn, response == null ? NO_TCP : Responses.read(response, question)),
                            loop);
        }
    }

    private DnsAnswer read(byte[] datagram) {
        try {
            return Responses.read(new Message(datagram), question);
        } catch (IOException | RuntimeException e) {
            return new DnsAnswer.CouldNotTell("the resolver's answer is malformed");
        }
    }

    @Override
    public void unreachable(Resolver resolver) {
        settle(turns[resolvers.indexOf(resolver)], UNREACHABLE);
    }

    private void settle(Turn turn, DnsAnswer result) {
        if (answer.isDone()) {
            return;
        } else if (!(result instanceof DnsAnswer.CouldNotTell)) {
            finish(result);
            return;
        }
        turn.failed = true;
        int next = next(allAreSilent());
        if (next >= 0 && turns[next].ticket == null) {
            send(next);
        } else if (!awaitsAnother()) {
            finish(result);
        }
    }

    private boolean awaitsAnother() {
        for (Turn turn : turns) {
            if (turn.ticket != null && !turn.failed) {
                return true;
            }
        }
        return false;
    }

    private void finish(DnsAnswer result) {
        if (timer != null) {
            timer.cancel(false);
        }
        for (Turn turn : turns) {
            if (turn.ticket != null) {
                turn.ticket.cancel();
            }
        }
        answer.complete(result);
    }
}
