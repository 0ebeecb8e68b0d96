package org.jamesdnsbl.server.queue;

import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.mail.MessagingException;
import org.apache.james.mailrepository.api.MailKey;
import org.apache.james.mailrepository.api.MailRepository;
import org.apache.james.mailrepository.api.MailRepositoryPath;
import org.apache.james.mailrepository.api.MailRepositoryStore;
import org.apache.james.mailrepository.api.MailRepositoryUrl;
import org.apache.james.mailrepository.api.Protocol;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.Submissions;
import org.jamesdnsbl.core.forward.Forwarder;
import org.jamesdnsbl.core.support.Failures;

/** Whatever URL a pipeline stores mail under, the mail is held, with that URL as the reason. */
public final class HeldMailRepositoryStore implements MailRepositoryStore {
    private final Forwarder forwarder;
    private final Map<MailRepositoryUrl, MailRepository> repositories = new ConcurrentHashMap<>();

    public HeldMailRepositoryStore(Forwarder forwarder) {
        this.forwarder = forwarder;
    }

    @Override
    public MailRepository select(MailRepositoryUrl url) {
        return repositories.computeIfAbsent(url, Repository::new);
    }

    @Override
    public Optional<Protocol> defaultProtocol() {
        return Optional.of(new Protocol("held"));
    }

    @Override
    public Optional<MailRepository> get(MailRepositoryUrl url) {
        return Optional.ofNullable(repositories.get(url));
    }

    @Override
    public Stream<MailRepository> getByPath(MailRepositoryPath path) {
        return getUrls().filter(url -> url.getPath().equals(path)).map(this::select);
    }

    @Override
    public Stream<MailRepositoryUrl> getUrls() {
        return repositories.keySet().stream();
    }

    /** A pipeline may put mail in. Only the operator takes it out. */
    private final class Repository implements MailRepository {
        private final MailRepositoryUrl url;

        Repository(MailRepositoryUrl url) {
            this.url = url;
        }

        @Override
        public MailKey store(Mail mail) throws MessagingException {
            String error = mail.getErrorMessage();
            String reason = url.asString() + (error == null || error.isBlank() ? "" : ": " + error);
            try {
                forwarder
                        .hold(Submissions.of(mail, mail.getRecipients(), forwarder.store()), reason)
                        .join();
            } catch (CompletionException e) {
                throw new MessagingException("cannot hold " + mail.getName() + ": " + Failures.describe(e), e);
            }
            return MailKey.forMail(mail);
        }

        @Override
        public long size() throws MessagingException {
            throw operatorOnly();
        }

        @Override
        public Iterator<MailKey> list() throws MessagingException {
            throw operatorOnly();
        }

        @Override
        public Mail retrieve(MailKey key) throws MessagingException {
            throw operatorOnly();
        }

        @Override
        public void remove(MailKey key) throws MessagingException {
            throw operatorOnly();
        }

        @Override
        public void removeAll() throws MessagingException {
            throw operatorOnly();
        }

        private MessagingException operatorOnly() {
            return new MessagingException(url.asString() + " is held mail, which only \"dnsbl held\" reads or removes");
        }
    }
}
