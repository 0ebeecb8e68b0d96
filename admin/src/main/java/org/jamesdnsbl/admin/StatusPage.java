package org.jamesdnsbl.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import org.jamesdnsbl.core.support.MessageBytes;
import spark.Response;

/** The status page: one document with no data in it. Its script asks the JSON routes, and nothing else may run or load. */
public final class StatusPage {
    private static final String STYLE = resource("status.css");
    private static final String SCRIPT =
            resource("parts.js") + resource("mail.js") + resource("server.js") + resource("main.js");
    private static final String HTML = resource("status.html")
            .replace("<style></style>", "<style>" + STYLE + "</style>")
            .replace("<script></script>", "<script>" + SCRIPT + "</script>");
    private static final MessageBytes BYTES = MessageBytes.of(HTML.getBytes(UTF_8));
    private static final String POLICY =
            "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src "
                    + digest(STYLE) + "; script-src " + digest(SCRIPT);

    private StatusPage() {}

    static WebReply reply(int status) {
        return WebReply.of(status, "text/html; charset=utf-8", BYTES)
                .with("Content-Security-Policy", POLICY)
                .with("Referrer-Policy", "no-referrer");
    }

    /** For a route of WebAdmin's. */
    public static String serve(Response response) {
        reply(200).headers().forEach(response::header);
        return HTML;
    }

    private static String digest(String text) {
        return "'sha256-"
                + Base64.getEncoder()
                        .encodeToString(Hashing.sha256().hashString(text, UTF_8).asBytes()) + "'";
    }

    /** Browsers take the digest after making every line end LF. */
    private static String resource(String name) {
        try (InputStream in = requireNonNull(StatusPage.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
