package org.apache.james.transport.mailets;

import jakarta.inject.Inject;
import jakarta.mail.MessagingException;
import org.apache.james.mailrepository.api.MailRepositoryStore;
import org.apache.james.mailrepository.api.MailRepositoryUrl;
import org.apache.mailet.Mail;
import org.apache.mailet.base.GenericMailet;

/** Stands in for James's mailet of this name, whose jar the host does without. */
public final class ToRepository extends GenericMailet {
    private final MailRepositoryStore repositories;

    @Inject
    ToRepository(MailRepositoryStore repositories) {
        this.repositories = repositories;
    }

    @Override
    public void service(Mail mail) throws MessagingException {
        try {
            repositories
                    .select(MailRepositoryUrl.from(getInitParameter("repositoryPath")))
                    .store(mail);
        } catch (MailRepositoryStore.MailRepositoryStoreException e) {
            throw new MessagingException("no such repository", e);
        }
        mail.setState(Mail.GHOST);
    }
}
