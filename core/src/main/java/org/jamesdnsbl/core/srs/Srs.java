package org.jamesdnsbl.core.srs;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.store.Fault;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Rewrites senders, and finds them again in the recipients of bounces. Thread-safe; only opening it blocks. */
public final class Srs {
    /** In the data folder. */
    public static final String SECRET_FILE = "srs.secret";

    private static final int MAX_AGE_DAYS = 21;
    private static final int HASH_LENGTH = 4;
    private static final String BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final int DAYS_IN_CYCLE = 32 * 32;
    private static final Pattern REWRITTEN = Pattern.compile("(?is)SRS0[=+-]([^=]{4})=([A-Z2-7]{2})=([^=]+)=(.+)");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\\x00-\\x20\"(),:;<>@\\[\\\\\\]]|^\\.|\\.\\.|\\.$");

    private final List<byte[]> secrets;
    private final @Nullable String problem;
    private final Clock clock;
    private final Fault fault = new Fault(LoggerFactory.getLogger(Srs.class));

    private Srs(List<byte[]> secrets, @Nullable String problem, Clock clock) {
        this.secrets = secrets;
        this.problem = problem;
        this.clock = clock;
    }

    /** Reads the secret, and makes it if there is none. Trouble is told only when SRS is used: see {@link #fault}. */
    public static Srs open(Path dataFolder, Clock clock) {
        Path file = dataFolder.resolve(SECRET_FILE);
        try {
            SrsSecrets.createIfMissing(file);
            return new Srs(SrsSecrets.read(file), null, clock);
        } catch (UserException e) {
            return new Srs(List.of(), Failures.describe(e), clock);
        }
    }

    /** Writes nothing. Without a secret no sender is rewritten, and no address is ours. */
    public static Srs readOnly(Path dataFolder, Clock clock) {
        return Files.notExists(dataFolder.resolve(SECRET_FILE))
                ? new Srs(List.of(), null, clock)
                : open(dataFolder, clock);
    }

    /**
     * The sender to give to the primary; the same all day. The null sender, and one at {@code domain}, stay as they are.
     * Call it only for a sender that passed SPF, or we would vouch for a forgery.
     */
    public Address rewrite(Address sender, String domain) {
        String from = sender.domain();
        reportProblem();
        if (secrets.isEmpty() || from.isEmpty() || from.indexOf('=') >= 0 || from.equalsIgnoreCase(domain)) {
            return sender;
        }
        // An address that is rewritten already is wrapped whole: SRS1 carries no date, so it would never expire.
        int today = today();
        String day = "" + BASE32.charAt(today / BASE32.length()) + BASE32.charAt(today % BASE32.length());
        String user = userOf(sender);
        return address("SRS0=" + hash(secrets.get(0), day + from + user) + "=" + day + "=" + from + "=" + user, domain);
    }

    /**
     * The sender for which this address was made, in any case of letters; empty if it is forged or has expired. The
     * caller checks that its domain is an SRS domain.
     *
     * @throws UserException if the secret could not be read, which is no reason to refuse a bounce for good
     */
    public Optional<Address> original(Address recipient) {
        Matcher parts = REWRITTEN.matcher(userOf(recipient));
        if (!parts.matches()) {
            return Optional.empty();
        } else if (problem != null) {
            reportProblem();
            throw new UserException(problem);
        }
        String day = Ascii.toUpperCase(parts.group(2));
        int made = BASE32.indexOf(day.charAt(0)) * BASE32.length() + BASE32.indexOf(day.charAt(1));
        // One day ahead is another node's clock at midnight.
        boolean recent = Math.floorMod(today() + 1 - made, DAYS_IN_CYCLE) <= MAX_AGE_DAYS + 1;
        String signed = day + parts.group(3) + parts.group(4);
        return recent && secrets.stream().anyMatch(secret -> isSame(hash(secret, signed), parts.group(1)))
                ? Optional.of(address(parts.group(4), parts.group(3)))
                : Optional.empty();
    }

    /** Why the secret is of no use, once something has needed it. */
    public Optional<String> fault() {
        return fault.current();
    }

    private void reportProblem() {
        if (problem != null) {
            fault.report(problem + "; senders are not rewritten until a restart");
        }
    }

    private int today() {
        return (int) (Duration.ofMillis(clock.millis()).toDays() % DAYS_IN_CYCLE);
    }

    private static String hash(byte[] secret, String text) {
        HashFunction hmac = Hashing.hmacSha1(secret);
        return Base64.getEncoder()
                .encodeToString(hmac.hashString(Ascii.toLowerCase(text), UTF_8).asBytes())
                .substring(0, HASH_LENGTH);
    }

    private static boolean isSame(String hash, String other) {
        return MessageDigest.isEqual(
                Ascii.toLowerCase(hash).getBytes(US_ASCII),
                Ascii.toLowerCase(other).getBytes(US_ASCII));
    }

    /** The local part in its own case, without quoting. */
    private static String userOf(Address address) {
        String text = address.text();
        String local = text.substring(0, Math.max(0, text.lastIndexOf('@')));
        boolean quoted = local.length() >= 2 && local.startsWith("\"") && local.endsWith("\"");
        return quoted ? local.substring(1, local.length() - 1).replaceAll("\\\\(.)", "$1") : local;
    }

    private static Address address(String user, String domain) {
        String local = NEEDS_QUOTES.matcher(user).find() ? '"' + user.replaceAll("[\"\\\\]", "\\\\$0") + '"' : user;
        return Address.of(local + "@" + domain);
    }
}
