package org.jamesdnsbl.core.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Selection;
import org.jamesdnsbl.core.support.UserException;

/** A configuration folder for a test. */
public record Conf(Path folder) {
    /** A first context that draws no warning. */
    public static final String MAIN = "context main { env_from { \"<>\" black; }; };\n";

    public Conf file(String name, String text) {
        return file(name, text.getBytes(UTF_8));
    }

    public Conf file(String name, byte[] bytes) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.write(folder.resolve(name), bytes);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public LoadedPolicy load(String text) {
        return PolicyLoader.load(file("dnsbl.conf", text).folder());
    }

    public Policy policy(String text) {
        return load(text).policy();
    }

    public String canonical(String text) {
        return print(load(text));
    }

    public String error(String text) {
        return assertThrows(UserException.class, () -> load(text)).getMessage();
    }

    public static String print(LoadedPolicy loaded) {
        StringBuilder text = new StringBuilder();
        loaded.print(line -> text.append(line).append('\n'));
        return text.toString();
    }

    /** For example {@code customers.one BLACK}. */
    public static String decide(Policy policy, String sender, String recipient) {
        Selection selection = policy.select(Address.of(sender), Address.of(recipient));
        return selection.context().name() + " " + selection.sender();
    }
}
