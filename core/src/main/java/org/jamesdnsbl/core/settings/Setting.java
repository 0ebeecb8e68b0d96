package org.jamesdnsbl.core.settings;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.tls.TlsRule;

/**
 * One key of the settings file.
 *
 * @param parser throws {@link IllegalArgumentException} with what it expected; gets the empty string for "none"
 */
public record Setting<T>(String key, String defaultText, Function<String, T> parser) {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    static final Setting<Optional<String>> HOSTNAME = define("hostname", "", Values.optional(Values::hostName));
    static final Setting<Optional<Address>> NOTIFY_ADDRESS =
            define("notify.address", "", Values.optional(Values::address));

    public static final Setting<List<Endpoint>> SMTP_LISTEN =
            define("smtp.listen", "127.0.0.1:2525", Values.list(Values.endpoint(25)));
    public static final Setting<Long> SMTP_MAX_MESSAGE_SIZE = define("smtp.max_message_size", "50MB", Values::size);
    public static final Setting<Integer> SMTP_MAX_CONNECTIONS = define("smtp.max_connections", "12000", Values::count);
    public static final Setting<Integer> SMTP_MAX_CONNECTIONS_PER_CLIENT =
            define("smtp.max_connections_per_client", "200", Values::count);
    public static final Setting<Integer> SMTP_MAX_RECIPIENTS = define("smtp.max_recipients", "1000", Values::count);
    public static final Setting<Integer> SMTP_MAX_ERRORS = define("smtp.max_errors", "20", Values::count);
    public static final Setting<Duration> SMTP_IDLE_TIMEOUT = define("smtp.idle_timeout", "5m", Values::duration);
    public static final Setting<List<Network>> SMTP_PROXY_NETWORKS =
            define("smtp.proxy_networks", "", Values.list(Network::parse));
    public static final Setting<Optional<Path>> TLS_CERTIFICATE =
            define("tls.certificate", "", Values.optional(Path::of));
    public static final Setting<Optional<Path>> TLS_KEY = define("tls.key", "", Values.optional(Path::of));
    public static final Setting<Boolean> AUTH_REQUIRE_TLS = define("auth.require_tls", "true", Values::flag);
    public static final Setting<List<Network>> RELAY_NETWORKS =
            define("relay.networks", "", Values.list(Network::parse));
    public static final Setting<Optional<Endpoint>> OUTBOUND_GATEWAY =
            define("outbound.gateway", "", Values.optional(Values.endpoint(25)));
    public static final Setting<TlsRule.Level> OUTBOUND_TLS = define("outbound.tls", "may", Values::tlsLevel);
    public static final Setting<Optional<String>> OUTBOUND_USER =
            define("outbound.user", "", Values.optional(Function.identity()));
    public static final Setting<Optional<Path>> OUTBOUND_PASSWORD_FILE =
            define("outbound.password_file", "", Values.optional(Path::of));
    public static final Setting<List<InetSocketAddress>> DNS_SERVERS =
            define("dns.servers", "", Values.list(Values::nameServer));
    public static final Setting<Duration> DNS_TIMEOUT = define("dns.timeout", "10s", Values::duration);
    public static final Setting<Duration> VERIFY_TIMEOUT = define("verify.timeout", "10s", Values::duration);
    public static final Setting<Duration> CONTENT_TIMEOUT = define("content.timeout", "30s", Values::duration);
    public static final Setting<Endpoint> SPAMD_ADDRESS =
            define("spamd.address", "127.0.0.1:783", Values.endpoint(783));
    public static final Setting<Duration> SPAMD_TIMEOUT = define("spamd.timeout", "30s", Values::duration);
    public static final Setting<Long> SPAMD_MAX_SIZE = define("spamd.max_size", "500KB", Values::size);
    public static final Setting<Endpoint> RSPAMD_ADDRESS =
            define("rspamd.address", "127.0.0.1:11333", Values.endpoint(11333));
    public static final Setting<Duration> RSPAMD_TIMEOUT = define("rspamd.timeout", "30s", Values::duration);
    public static final Setting<Long> RSPAMD_MAX_SIZE = define("rspamd.max_size", "50MB", Values::size);
    public static final Setting<Duration> HISTORY_KEEP = define("history.keep", "30d", Values::durationOrZero);
    public static final Setting<Long> HISTORY_MAX_SIZE = define("history.max_size", "2GB", Values::diskSizeOrZero);
    public static final Setting<Boolean> HISTORY_SUBJECTS = define("history.subjects", "true", Values::flag);
    public static final Setting<Duration> QUEUE_RETRY = define("queue.retry", "30s", Values::duration);
    public static final Setting<Duration> QUEUE_RETRY_MAX = define("queue.retry_max", "5m", Values::duration);
    public static final Setting<Duration> QUEUE_LIFETIME = define("queue.lifetime", "10d", Values::duration);
    public static final Setting<Optional<URI>> STATE_REDIS =
            define("state.redis", "", Values.optional(Values::redisUrl));
    public static final Setting<Optional<Endpoint>> ADMIN_LISTEN =
            define("admin.listen", "", Values.optional(Values.endpoint(8025)));

    private static <T> Setting<T> define(String key, String defaultText, Function<String, T> parser) {
        Setting<T> setting = new Setting<>(key, defaultText, parser);
        ALL.add(setting);
        return setting;
    }

    /** Every key that the file accepts. */
    public static List<Setting<?>> all() {
        return List.copyOf(ALL);
    }
}
