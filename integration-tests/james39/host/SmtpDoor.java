import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.MessagingException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.james.core.MaybeSender;
import org.apache.james.queue.api.MailQueue;
import org.apache.james.server.core.MailImpl;
import org.apache.james.server.core.MimeMessageInputStreamSource;
import org.apache.mailet.Attribute;
import org.apache.mailet.AttributeValue;
import org.apache.mailet.Mail;

/** One connection that takes every message and every login, and spools the mail as James's SMTP server would. */
final class SmtpDoor {
    private final Socket socket;
    private final MailQueue spool;
    private final List<String> recipients = new ArrayList<>();
    private String helo = "";
    private String login = "";
    private String sender = "";

    private SmtpDoor(Socket socket, MailQueue spool) {
        this.socket = socket;
        this.spool = spool;
    }

    static void listen(int port, MailQueue spool) throws IOException {
        ServerSocket listener = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
        new Thread(() -> accept(listener, spool)).start();
    }

    private static void accept(ServerSocket listener, MailQueue spool) {
        try {
            while (true) {
                new Thread(new SmtpDoor(listener.accept(), spool)::talk).start();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void talk() {
        try (socket) {
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
            reply("220 ready");
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                reply(obey(line, in));
            }
        } catch (IOException | MessagingException e) {
            throw new IllegalStateException(e);
        }
    }

    private String obey(String line, BufferedReader in) throws IOException, MessagingException {
        String argument = line.replaceAll("^.*[ <]|>$", "");
        switch (line.split(" ")[0]) {
            case "EHLO" -> helo = argument;
            case "MAIL" -> sender = argument;
            case "RCPT" -> recipients.add(argument);
            case "DATA" -> receive(in);
            case "AUTH" -> {
                login = new String(Base64.getDecoder().decode(argument), UTF_8).split("\0")[1];
                return "235 welcome";
            }
            default -> {
                return "502 not known here";
            }
        }
        return "250 ok";
    }

    private void receive(BufferedReader in) throws IOException, MessagingException {
        reply("354 go on");
        String client = socket.getInetAddress().getHostAddress();
        StringBuilder text = new StringBuilder(
                "Received: from %s (EHLO %s) ([%1$s])\r\n by james.example with ESMTP\r\n".formatted(client, helo));
        for (String line = in.readLine(); !line.equals("."); line = in.readLine()) {
            text.append(line.replaceFirst("^\\.", "")).append("\r\n");
        }
        MailImpl mail = MailImpl.builder()
                .name(MailImpl.getId())
                .sender(MaybeSender.getMailSender(sender))
                .addRecipients(recipients.toArray(String[]::new))
                .remoteAddr(client)
                .addAttribute(new Attribute(Mail.SMTP_HELO, AttributeValue.of(helo)))
                .build();
        if (!login.isEmpty()) {
            mail.setAttribute(new Attribute(Mail.SMTP_AUTH_USER, AttributeValue.of(login)));
            mail.setAttribute(Attribute.convertToAttribute("org.apache.james.SMTPIsAuthNetwork", "true"));
        }
        mail.setMessageContent(MimeMessageInputStreamSource.create(
                mail.getName(), new ByteArrayInputStream(text.toString().getBytes(ISO_8859_1))));
        spool.enQueue(mail);
        recipients.clear();
    }

    private void reply(String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(ISO_8859_1));
    }
}
