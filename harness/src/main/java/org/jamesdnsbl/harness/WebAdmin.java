package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.regex.Pattern;

/** A client of a stock James's WebAdmin. */
public final class WebAdmin {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Pattern JSON_STRING = Pattern.compile("\"([^\"]+)\"");

    private final int port;

    WebAdmin(int port) {
        this.port = port;
    }

    /** The body of a successful GET. */
    public String get(String path) {
        return successful(send("GET", path, ""));
    }

    public HttpResponse<String> send(String method, String path, String body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + Ports.LOOPBACK + ":" + port + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .timeout(Waiting.PATIENCE)
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }

    /** Makes an account, and its domain, with the password {@link MailLab#PASSWORD}. */
    public void addUser(String address) {
        successful(send("PUT", "/domains/" + address.substring(address.indexOf('@') + 1), ""));
        successful(send("PUT", "/users/" + encode(address) + "?force", "{\"password\":\"" + MailLab.PASSWORD + "\"}"));
    }

    /** Every mail in a repository such as {@code var/mail/refused}, each as JSON with its headers and attributes. */
    public List<String> repository(String path) {
        String mails = "/mailRepositories/" + encode(path) + "/mails";
        HttpResponse<String> keys = send("GET", mails, "");
        // A repository exists from its first mail on.
        return keys.statusCode() == 404
                ? List.of()
                : JSON_STRING
                        .matcher(successful(keys))
                        .results()
                        .map(key -> get(mails + "/" + encode(key.group(1)) + "?additionalFields=attributes,headers"))
                        .toList();
    }

    private static String encode(String segment) {
        return URLEncoder.encode(segment, UTF_8);
    }

    private static String successful(HttpResponse<String> response) {
        if (response.statusCode() / 100 != 2) {
            throw new AssertionError(response + " " + response.body());
        }
        return response.body();
    }
}
