package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.ratelimit.RateLimit;
import org.jamesdnsbl.core.ratelimit.RateLimiter;

/** A login is counted against its limit, and is then exempt from every later step. */
record LoginCheck(RateLimiter limiter) implements Check {
    private static final Finding NO_LOGIN = Finding.of(Step.LOGIN, Reason.SKIPPED, "no login");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        String login = assessment.envelope().login();
        if (login == null) {
            return completedFuture(NO_LOGIN);
        }
        RateLimit limit = assessment.policy().rateLimit(login).orElse(null);
        if (limit == null) {
            return completedFuture(Finding.of(Step.LOGIN, Reason.LOGIN, login + " has no limit"));
        }
        return limiter.reserve(login, limit, assessment.envelope().client()).thenApply(reservation -> {
            reservation.ifPresent(assessment::reserve);
            return reservation.isPresent()
                    ? Finding.of(Step.LOGIN, Reason.LOGIN, login + " is within its limit", limit.position())
                    : Finding.of(Step.LOGIN, Reason.RATE_LIMIT, login + " is over its limit", limit.position());
        });
    }
}
