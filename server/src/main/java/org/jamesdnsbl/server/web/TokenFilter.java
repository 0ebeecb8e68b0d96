package org.jamesdnsbl.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.james.webadmin.authentication.AuthenticationFilter;
import org.jamesdnsbl.admin.DnsblRoutes;
import org.jamesdnsbl.admin.StatusPage;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;
import spark.Request;
import spark.Response;
import spark.Spark;

/** Lets through only requests that bear the token in {@code admin.token}. */
final class TokenFilter implements AuthenticationFilter {
    private static final String SCHEME = "Bearer ";
    private static final int RANDOM_BYTES = 32;
    private static final int MIN_LENGTH = 16;

    private final byte[] token;

    /** Makes the file if it is missing or empty. */
    TokenFilter(Path dataFolder) {
        Path file = dataFolder.resolve("admin.token");
        try {
            DurableFiles.createIfMissing(file);
            if (Files.size(file) == 0) {
                byte[] random = new byte[RANDOM_BYTES];
                new SecureRandom().nextBytes(random);
                Files.writeString(file, HexFormat.of().formatHex(random) + "\n", StandardOpenOption.SYNC);
            }
            token = TextDecoder.decode(Files.readAllBytes(file)).strip().getBytes(UTF_8);
        } catch (IOException e) {
            throw UserException.cannot("make or read", file, e);
        }
        if (token.length < MIN_LENGTH) {
            throw new UserException(file + ": found a token shorter than " + MIN_LENGTH
                    + " characters; delete the file to have a good one made");
        }
    }

    @Override
    public void handle(Request request, Response response) {
        String given = Objects.requireNonNullElse(request.headers("Authorization"), "");
        if (given.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                && MessageDigest.isEqual(
                        given.substring(SCHEME.length()).strip().getBytes(UTF_8), token)) {
            return;
        }
        response.header("WWW-Authenticate", "Bearer realm=\"dnsbl\"");
        // A browser cannot send the token until it has the page that asks for it. The page itself holds no data.
        boolean page = Set.of(DnsblRoutes.BASE, DnsblRoutes.BASE + "/").contains(request.pathInfo());
        throw Spark.halt(
                401,
                page
                        ? StatusPage.serve(response)
                        : Json.of(Map.of("error", "send the token of admin.token as Authorization: Bearer TOKEN")));
    }
}
