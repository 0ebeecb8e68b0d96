package org.jamesdnsbl.server.james;

import java.util.Collection;
import java.util.List;
import org.apache.james.core.Domain;
import org.apache.james.core.MailAddress;
import org.apache.james.domainlist.api.DomainList;
import org.apache.james.domainlist.api.DomainListException;
import org.apache.james.mailetcontainer.api.LocalResources;

/** James needs a default domain, which is our host name. No address is local: all mail is forwarded. */
record NoMailboxes(Domain hostname) implements DomainList, LocalResources {
    @Override
    public List<Domain> getDomains() {
        return List.of(hostname);
    }

    @Override
    public boolean containsDomain(Domain domain) {
        return domain.equals(hostname);
    }

    @Override
    public Domain getDefaultDomain() {
        return hostname;
    }

    @Override
    public void addDomain(Domain domain) throws DomainListException {
        throw new DomainListException("a backup MX has no domains of its own; write a relay statement");
    }

    @Override
    public void removeDomain(Domain domain) throws DomainListException {
        throw new DomainListException("a backup MX has no domains of its own");
    }

    @Override
    public boolean isLocalServer(Domain domain) {
        return false;
    }

    @Override
    public boolean isLocalUser(String name) {
        return false;
    }

    @Override
    public boolean isLocalEmail(MailAddress address) {
        return false;
    }

    @Override
    public Collection<MailAddress> localEmails(Collection<MailAddress> addresses) {
        return List.of();
    }
}
