package org.jamesdnsbl.server.smtp;

import java.util.Optional;
import org.apache.james.protocols.api.OidcSASLConfiguration;
import org.apache.james.protocols.smtp.SMTPConfiguration;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** Our settings, as James's SMTP handlers ask for them. */
final class SmtpOptions implements SMTPConfiguration {
    private final Settings settings;
    private final String hostname;

    SmtpOptions(Settings settings) {
        this.settings = settings;
        this.hostname = settings.hostname();
    }

    @Override
    public String getHelloName() {
        return hostname;
    }

    @Override
    public String getGreeting() {
        return hostname + " ESMTP james-dnsbl";
    }

    @Override
    public String getSoftwareName() {
        return "james-dnsbl";
    }

    @Override
    public long getMaxMessageSize() {
        return settings.get(Setting.SMTP_MAX_MESSAGE_SIZE);
    }

    /** The engine applies {@code relay.networks}. */
    @Override
    public boolean isRelayingAllowed(String client) {
        return false;
    }

    @Override
    public boolean isAuthAnnounced(String client, boolean encrypted) {
        return encrypted || !settings.get(Setting.AUTH_REQUIRE_TLS);
    }

    @Override
    public boolean useHeloEhloEnforcement() {
        return true;
    }

    @Override
    public boolean useAddressBracketsEnforcement() {
        return false;
    }

    @Override
    public boolean isPlainAuthEnabled() {
        return true;
    }

    @Override
    public Optional<OidcSASLConfiguration> saslConfiguration() {
        return Optional.empty();
    }
}
