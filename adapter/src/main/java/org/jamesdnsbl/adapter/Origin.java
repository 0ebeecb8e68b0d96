package org.jamesdnsbl.adapter;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.mail.MessagingException;
import org.apache.mailet.AttributeName;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.decision.Envelope;
import org.jamesdnsbl.core.engine.Engine;
import org.jspecify.annotations.Nullable;

/** Finds a mail's client and login, once: the first of our stages records them for all later ones. */
final class Origin {
    private static final String JAMES_RELAY_ALLOWED = "org.apache.james.SMTPIsAuthNetwork";

    private static final String JAMES_JMAP_USER = "org.apache.james.jmap.send.MailMetaData.username";

    private Origin() {}

    static Envelope of(Mail mail, List<Network> trustedHops, Engine engine) throws MessagingException {
        Address sender = Addresses.of(mail.getMaybeSender());
        // James copies attributes into bounces and forwards, which must not count against the original's login.
        if (isMadeByMailet(mail) && !Verdicts.concern(mail, sender)) {
            Stream.of(MailAttributes.CLIENT, MailAttributes.HELO, MailAttributes.LOGIN, MailAttributes.RELAY_NETWORK)
                    .map(AttributeName::of)
                    .forEach(mail::removeAttribute);
        }
        Optional<String> recordedClient = MailAttributes.get(mail, MailAttributes.CLIENT);
        if (recordedClient.isPresent()) {
            return new Envelope(
                    Submissions.queueId(mail),
                    sender,
                    address(recordedClient.get()),
                    MailAttributes.get(mail, MailAttributes.LOGIN).orElse(null),
                    MailAttributes.get(mail, MailAttributes.RELAY_NETWORK).isPresent(),
                    MailAttributes.get(mail, MailAttributes.HELO).orElse(""));
        }
        Envelope envelope = discover(mail, sender, trustedHops, engine);
        record(mail, envelope);
        return envelope;
    }

    private static Envelope discover(Mail mail, Address sender, List<Network> trustedHops, Engine engine)
            throws MessagingException {
        if (isMadeByMailet(mail)) {
            return new Envelope(Submissions.queueId(mail), sender, null, null, false);
        }
        InetAddress peer = address(mail.getRemoteAddr());
        if (peer != null && Network.anyContains(trustedHops, peer)) {
            // The front relay's own login or right to relay says nothing of the client behind it.
            String[] received = mail.getMessage().getHeader("Received");
            Hop hop = Hop.firstUntrusted(received == null ? List.of() : List.of(received), trustedHops);
            return Envelope.of(engine.settings(), Submissions.queueId(mail), sender, hop.client(), hop.login(), false)
                    .withHelo(hop.helo());
        }
        String login = MailAttributes.get(mail, Mail.SMTP_AUTH_USER)
                .or(() -> MailAttributes.get(mail, JAMES_JMAP_USER))
                .orElse(null);
        return Envelope.of(
                        engine.settings(),
                        Submissions.queueId(mail),
                        sender,
                        peer,
                        login,
                        MailAttributes.get(mail, JAMES_RELAY_ALLOWED).isPresent())
                .withHelo(MailAttributes.get(mail, Mail.SMTP_HELO).orElse(""));
    }

    /** Such as a bounce or a forwarded copy: it has no client, and James itself chose its recipients. */
    static boolean isMadeByMailet(Mail mail) {
        return mail.getAttribute(Mail.SENT_BY_MAILET_ATTRIBUTE.getName()).isPresent();
    }

    static void record(Mail mail, Envelope envelope) {
        InetAddress client = envelope.client();
        MailAttributes.set(mail, MailAttributes.CLIENT, client == null ? "" : InetAddresses.toAddrString(client));
        if (!envelope.helo().isEmpty()) {
            MailAttributes.set(mail, MailAttributes.HELO, envelope.helo());
        }
        if (envelope.login() != null) {
            MailAttributes.set(mail, MailAttributes.LOGIN, envelope.login());
        }
        if (envelope.relayNetwork()) {
            MailAttributes.set(mail, MailAttributes.RELAY_NETWORK, "true");
        }
    }

    /** Null for anything but an IP address. An IPv6 scope is dropped. */
    static @Nullable InetAddress address(String text) {
        int scope = text.indexOf('%');
        String address = scope < 0 ? text : text.substring(0, scope);
        return InetAddresses.isInetAddress(address) ? InetAddresses.forString(address) : null;
    }
}
