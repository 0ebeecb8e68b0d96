package org.jamesdnsbl.adapter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Collection;
import java.util.Optional;
import java.util.UUID;
import javax.mail.MessagingException;
import javax.mail.internet.MimeMessage;
import org.apache.james.core.MailAddress;
import org.apache.james.server.core.MailImpl;
import org.apache.james.server.core.MimeMessageInputStream;
import org.apache.james.server.core.MimeMessageSource;
import org.apache.james.server.core.MimeMessageWrapper;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.support.MessageBytes;

/** A mail's message as bytes, as close to what arrived as the pipeline has left it. */
public final class RawMessage {
    private RawMessage() {}

    /** Valid until the mail is disposed of. A message that lies unchanged in our store is not copied. */
    public static MessageBytes of(Mail mail, MailStore store) throws MessagingException {
        MimeMessage message = mail.getMessage();
        Optional<MessageBytes> stored = unchangedSourceId(message).flatMap(store::body);
        if (stored.isPresent()) {
            return stored.get();
        }
        MessageBytes current = new InPipeline(message, mail.getMessageSize());
        Optional<String> original = MailAttributes.get(mail, MailAttributes.RAW_HEADER);
        try {
            return original.isEmpty() ? current : withHeaderRestored(current, original.get());
        } catch (IOException e) {
            throw new MessagingException("cannot read " + mail.getName(), e);
        }
    }

    private static Optional<String> unchangedSourceId(MimeMessage message) {
        return message instanceof MimeMessageWrapper wrapper && !wrapper.isModified()
                ? Optional.ofNullable(wrapper.getSourceId())
                : Optional.empty();
    }

    private static MessageBytes withHeaderRestored(MessageBytes current, String original)
            throws MessagingException, IOException {
        RawHeader header = RawHeader.of(current);
        return header.text().isEmpty()
                ? current
                : new NewHeader(
                        header.restoredFrom(original), current, header.text().length());
    }

    /** To be called before James copies the mail, as it does after a partial match. */
    public static void guardHeader(Mail mail, MailStore store) throws MessagingException {
        if (MailAttributes.get(mail, MailAttributes.RAW_HEADER).isEmpty()) {
            RawHeader.of(of(mail, store)).keepOn(mail);
        }
    }

    /** Moves some recipients to a new mail that reads the same bytes. It is valid as long as the old one is. */
    public static Mail split(Mail mail, Collection<MailAddress> recipients, MailStore store) throws MessagingException {
        guardHeader(mail, store);
        MailImpl part = MailImpl.duplicateWithoutMessage(mail).build();
        // James gives up on a name after seven copies, and a deferred mail may be split many times.
        part.setName(
                Submissions.queueId(mail) + "-!" + UUID.randomUUID().toString().substring(0, 8));
        part.setRecipients(recipients);
        part.setMessageContent(
                new Source(unchangedSourceId(mail.getMessage()).orElse(part.getName()), of(mail, store)));
        return part;
    }

    private record InPipeline(MimeMessage message, long size) implements MessageBytes {
        @Override
        public InputStream open() throws IOException {
            try {
                return new MimeMessageInputStream(message);
            } catch (MessagingException e) {
                throw new IOException(e);
            }
        }
    }

    private record NewHeader(String header, MessageBytes message, int oldHeaderLength) implements MessageBytes {
        @Override
        public InputStream open() throws IOException {
            InputStream body = message.open();
            body.readNBytes(oldHeaderLength);
            return new SequenceInputStream(new ByteArrayInputStream(header.getBytes(ISO_8859_1)), body);
        }

        @Override
        public long size() {
            return message.size() - oldHeaderLength + header.length();
        }
    }

    private record Source(String id, MessageBytes bytes) implements MimeMessageSource {
        @Override
        public String getSourceId() {
            return id;
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return bytes.open();
        }

        @Override
        public long getMessageSize() {
            return bytes.size();
        }
    }
}
