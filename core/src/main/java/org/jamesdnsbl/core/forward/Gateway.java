package org.jamesdnsbl.core.forward;

import java.nio.file.Path;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpLogin;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jspecify.annotations.Nullable;

/** The terms on which we talk to {@code outbound.gateway}. */
record Gateway(TlsRule tls, @Nullable SmtpLogin login) {
    static Gateway of(Settings settings, Path confFolder) {
        Optional<SmtpLogin> login = settings.get(Setting.OUTBOUND_USER)
                .flatMap(user -> settings.get(Setting.OUTBOUND_PASSWORD_FILE)
                        .map(file -> new SmtpLogin(user, confFolder.resolve(file))));
        return new Gateway(new TlsRule(settings.get(Setting.OUTBOUND_TLS), Optional.empty()), login.orElse(null));
    }
}
