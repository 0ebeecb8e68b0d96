package org.jamesdnsbl.mailets;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.address.Network;

/** A mailet that looks at a mail's client, login and findings. Each takes {@code trustedHops}. */
public abstract class CheckMailet extends EngineMailet {
    private static final String TRUSTED_HOPS = "trustedHops";

    private final List<Network> trustedHops = new ArrayList<>();

    protected CheckMailet(SharedEngine engine, String... parameters) {
        super(
                engine,
                Stream.concat(Stream.of(TRUSTED_HOPS), Stream.of(parameters)).toList());
    }

    protected abstract void process(Mail mail, MailCase mailCase) throws MessagingException;

    @Override
    public void init() throws MessagingException {
        super.init();
        for (String hop :
                parameter(TRUSTED_HOPS).map(hops -> hops.split("[,\\s]+")).orElse(new String[0])) {
            try {
                trustedHops.add(Network.parse(hop));
            } catch (IllegalArgumentException e) {
                throw mistake(TRUSTED_HOPS + ": found \"" + hop + "\", expected " + e.getMessage());
            }
        }
    }

    @Override
    public final void service(Mail mail) throws MessagingException {
        process(mail, new MailCase(engine(), getMailetContext(), mail, trustedHops));
    }
}
