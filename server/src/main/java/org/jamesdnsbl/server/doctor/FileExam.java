package org.jamesdnsbl.server.doctor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.core.autowhite.AutoWhiteFiles;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.tls.PemFiles;

/** File rights and the certificate. It judges for the user who runs it, who should be the server's. */
record FileExam(Folders folders, Settings settings, Clock clock) {
    private static final Duration EXPIRY_NOTICE = Duration.ofDays(21);

    List<Diagnosis> run(Policy policy) {
        List<Diagnosis> found = new ArrayList<>(List.of(dataFolder()));
        List<Path> secrets = new ArrayList<>(Stream.of("admin.token", "users", "self-signed.pem", "queue.db")
                .map(folders.data()::resolve)
                .toList());
        try {
            PemFiles.configured(settings, folders).ifPresent(pem -> {
                secrets.add(pem.key());
                found.add(certificate(pem));
            });
        } catch (UserException e) {
            found.add(Diagnosis.fault(
                    Failures.describe(e),
                    "correct tls.certificate and tls.key, or remove both to use a self-signed certificate"));
        }
        secrets.stream()
                .filter(file -> allows(file, PosixFilePermission.OTHERS_READ))
                .forEach(file -> found.add(
                        Diagnosis.warning(file + " is secret, but every user may read it", "chmod o-r " + file)));
        Stream.of(folders.policyFile(), folders.conf().resolve("server.properties"), folders.data())
                .filter(file -> allows(file, PosixFilePermission.OTHERS_WRITE))
                .forEach(file -> found.add(Diagnosis.warning("every user may change " + file, "chmod o-w " + file)));
        AutoWhiteFiles.problems(folders, policy.autoWhiteRules())
                .forEach(problem ->
                        found.add(Diagnosis.fault(problem, "let the server's user write the file and its folder")));
        try {
            new AccountFile(folders.data()).logins();
        } catch (UserException e) {
            found.add(Diagnosis.fault(
                    "nobody can log in: " + Failures.describe(e), "mend the file, or restore it from a backup"));
        }
        return found;
    }

    private Diagnosis dataFolder() {
        Path existing = folders.data().toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            return Diagnosis.fault(
                    "the data folder " + folders.data() + " cannot be written, so the server cannot start",
                    "make " + existing + " a folder that the server's user owns, or give another --data-dir");
        }
        long free = existing.toFile().getUsableSpace();
        return free < settings.get(Setting.SMTP_MAX_MESSAGE_SIZE) * 4
                ? Diagnosis.fault(
                        "the data folder's disk has only " + (free >> 20) + " MB free, so mail may be deferred",
                        "make room")
                : Diagnosis.ok("the data folder can be written, and has " + (free >> 20) + " MB free");
    }

    private Diagnosis certificate(PemFiles pem) {
        X509Certificate certificate = pem.readChain().get(0);
        pem.readKey(certificate);
        Instant end = certificate.getNotAfter().toInstant();
        String name = "the certificate " + pem.certificate();
        String remedy = "renew it; a running server picks up the new files";
        if (end.isBefore(clock.instant())) {
            return Diagnosis.fault(
                    name + " expired at " + end + ", and senders that check it will not deliver", remedy);
        }
        return end.isBefore(clock.instant().plus(EXPIRY_NOTICE))
                ? Diagnosis.warning(name + " expires soon, at " + end, remedy)
                : Diagnosis.ok(name + " is valid until " + end);
    }

    private static boolean allows(Path file, PosixFilePermission permission) {
        try {
            return Files.getPosixFilePermissions(file).contains(permission);
        } catch (IOException | UnsupportedOperationException missingOrNotPosix) {
            return false;
        }
    }
}
