package org.jamesdnsbl.server.queue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.james.server.core.MailImpl;
import org.apache.james.server.core.MimeMessageSource;
import org.apache.mailet.Attribute;
import org.apache.mailet.AttributeName;
import org.apache.mailet.AttributeValue;
import org.apache.mailet.Mail;
import org.apache.mailet.PerRecipientHeaders.Header;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Fields;
import org.jamesdnsbl.core.queue.StoredBody;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jspecify.annotations.Nullable;

/** Turns a James mail into a stored envelope and back. The order of the fields is part of the store's format. */
final class MailCodec {
    private static final String STRING = "s";
    private static final String BOOLEAN = "b";
    private static final String JSON = "j";

    private MailCodec() {}

    static Envelope encode(Mail mail, long now, long due) {
        List<Recipient> recipients = new ArrayList<>();
        for (MailAddress recipient : mail.getRecipients()) {
            List<String> headers = mail.getPerRecipientSpecificHeaders().getHeadersForRecipient(recipient).stream()
                    .map(Header::asString)
                    .toList();
            recipients.add(new Recipient(Addresses.of(recipient), headers));
        }
        Date updated = mail.getLastUpdated();
        List<String> details = new ArrayList<>();
        details.add(optional(mail.getState()));
        details.add(optional(mail.getErrorMessage()));
        details.add(optional(mail.getRemoteHost()));
        details.add(optional(mail.getRemoteAddr()));
        details.add(Long.toString(updated == null ? now : updated.toInstant().toEpochMilli()));
        mail.attributes()
                .forEach(attribute -> encode(attribute.getValue())
                        .ifPresent(value ->
                                Collections.addAll(details, attribute.getName().asString(), value)));
        Address sender = Addresses.of(mail.getMaybeSender());
        return Envelope.fresh(mail.getName(), sender, recipients, now).with(due, Fields.join(details));
    }

    /** Nearly every attribute is a string or a flag, for which James's JSON is needlessly slow. */
    private static Optional<String> encode(AttributeValue<?> attribute) {
        if (attribute.value() instanceof String text) {
            return Optional.of(STRING + text);
        }
        if (attribute.value() instanceof Boolean flag) {
            return Optional.of(BOOLEAN + flag);
        }
        return attribute.toJson().map(JsonNode::toString).map(JSON::concat);
    }

    static Mail decode(Entry entry) throws MessagingException, IOException {
        Envelope envelope = entry.envelope();
        Iterator<String> details = Fields.split(envelope.details()).iterator();
        MailImpl.Builder builder = MailImpl.builder()
                .name(envelope.id())
                .state(nullable(details.next()))
                .errorMessage(nullable(details.next()))
                .remoteHost(nullable(details.next()))
                .remoteAddr(nullable(details.next()))
                .lastUpdated(Date.from(Instant.ofEpochMilli(Long.parseLong(details.next()))));
        while (details.hasNext()) {
            builder.addAttribute(new Attribute(AttributeName.of(details.next()), decode(details.next())));
        }
        if (!envelope.sender().isNull()) {
            builder.sender(Addresses.toJames(envelope.sender()));
        }
        for (Recipient recipient : envelope.recipients()) {
            MailAddress address = Addresses.toJames(recipient.address());
            builder.addRecipient(address);
            recipient.headers().forEach(line -> builder.addHeaderForRecipient(Header.fromString(line), address));
        }
        MailImpl mail = builder.build();
        mail.setMessageContent(new Source(entry.body()));
        return mail;
    }

    private static AttributeValue<?> decode(String field) throws IOException {
        String value = field.substring(1);
        return switch (field.substring(0, 1)) {
            case STRING -> AttributeValue.of(value);
            case BOOLEAN -> AttributeValue.of(Boolean.valueOf(value));
            default -> AttributeValue.fromJsonString(value);
        };
    }

    private static String optional(@Nullable String text) {
        return text == null ? "" : STRING + text;
    }

    private static @Nullable String nullable(String field) {
        return field.isEmpty() ? null : field.substring(1);
    }

    private record Source(StoredBody body) implements MimeMessageSource {
        @Override
        public String getSourceId() {
            return body.sourceId();
        }

        @Override
        public InputStream getInputStream() {
            return body.open();
        }

        @Override
        public long getMessageSize() {
            return body.size();
        }
    }
}
