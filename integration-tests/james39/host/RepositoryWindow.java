import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.james.core.MailAddress;
import org.apache.james.mailrepository.api.MailKey;
import org.apache.james.mailrepository.api.MailRepository;
import org.apache.james.mailrepository.api.MailRepositoryUrl;
import org.apache.mailet.Mail;

/** Shows the spool and the repositories, and reprocesses a mail, at WebAdmin's paths and in its form. */
record RepositoryWindow(Repositories repositories, MemorySpool spool) {
    private static final ObjectMapper JSON = new ObjectMapper();

    void listen(int port) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/mailQueues/spool/mails", exchange -> send(exchange, this::waiting));
        server.createContext("/mailRepositories/", exchange -> send(exchange, () -> repository(exchange)));
        // SmtpDoor takes every login, so accounts need not be kept.
        server.createContext("/domains/", exchange -> send(exchange, Map::of));
        server.createContext("/users/", exchange -> send(exchange, Map::of));
        server.start();
    }

    private interface Page {
        Object content() throws MessagingException;
    }

    private static void send(HttpExchange exchange, Page page) throws IOException {
        try (exchange) {
            byte[] body = JSON.writeValueAsBytes(page.content());
            exchange.sendResponseHeaders(exchange.getRequestMethod().equals("PATCH") ? 201 : 200, body.length);
            exchange.getResponseBody().write(body);
        } catch (MessagingException e) {
            throw new IOException(e);
        }
    }

    private Object waiting() {
        return spool.waiting().stream().map(RepositoryWindow::recipients).toList();
    }

    private Object repository(HttpExchange exchange) throws MessagingException {
        String[] pathAndKey = exchange.getRequestURI()
                .getPath()
                .substring("/mailRepositories/".length())
                .split("/mails/?", -1);
        MailRepository repository = repositories.select(MailRepositoryUrl.from("file://" + pathAndKey[0]));
        if (pathAndKey[1].isEmpty()) {
            List<String> keys = new ArrayList<>();
            repository.list().forEachRemaining(key -> keys.add(key.asString()));
            return keys;
        }
        MailKey key = new MailKey(pathAndKey[1]);
        Mail mail = repository.retrieve(key);
        if (exchange.getRequestMethod().equals("PATCH")) {
            repository.remove(key);
            mail.setState(exchange.getRequestURI().getQuery().split("processor=")[1]);
            spool.enQueue(mail);
            return Map.of();
        }
        return Map.of(
                "name", mail.getName(),
                "recipients", recipients(mail),
                "headers", Collections.list(mail.getMessage().getAllHeaderLines()),
                "attributes", attributes(mail));
    }

    private static Map<String, String> attributes(Mail mail) {
        return mail.attributes()
                .collect(Collectors.toMap(
                        attribute -> attribute.getName().asString(),
                        attribute -> attribute.getValue().value().toString()));
    }

    private static List<String> recipients(Mail mail) {
        return mail.getRecipients().stream().map(MailAddress::asString).toList();
    }
}
