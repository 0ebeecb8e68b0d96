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
import java.util.Optional;
import java.util.stream.Stream;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.core.autowhite.AutoWhiteFiles;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.tls.PemFiles;

/** File rights and the certificate. It judges for the {@link ServerUser}. */
record FileExam(Folders folders, Settings settings, Clock clock) {
    private static final Duration EXPIRY_NOTICE = Duration.ofDays(21);

    List<Diagnosis> run(Policy policy) {
        List<Diagnosis> found = new ArrayList<>(List.of(dataFolder()));
        ServerUser user = new ServerUser(folders.data());
        user.lockedOut().ifPresent(found::add);
        List<Path> needed =
                new ArrayList<>(List.of(folders.policyFile(), folders.conf().resolve("server.properties")));
        List<Path> secrets = new ArrayList<>(
                Stream.of("admin.token", "users", "tokens", "self-signed.pem", "queue.db", "history.db", "srs.secret")
                        .map(folders.data()::resolve)
                        .toList());
        try {
            PemFiles.configured(settings, folders).ifPresent(pem -> {
                secrets.add(pem.key());
                needed.addAll(List.of(pem.key(), pem.certificate()));
                found.add(certificate(pem));
            });
        } catch (UserException e) {
            found.add(Diagnosis.fault(
                    Failures.describe(e),
                    "correct tls.certificate and tls.key, or remove both to use a self-signed certificate"));
        }
        settings.get(Setting.OUTBOUND_PASSWORD_FILE)
                .map(folders.conf()::resolve)
                .ifPresent(file -> {
                    secrets.add(file);
                    needed.add(file);
                });
        needed.stream()
                .filter(file -> Files.exists(file) && !user.mayRead(file))
                .forEach(file -> found.add(Diagnosis.fault(
                        "the user " + user.name() + " cannot read " + file,
                        "give it that user's group, and chmod g+r")));
        secrets.stream()
                .filter(file -> allows(file, PosixFilePermission.OTHERS_READ))
                .forEach(file -> found.add(
                        Diagnosis.warning(file + " is secret, but every user may read it", "chmod o-r " + file)));
        Stream.of(folders.policyFile(), folders.conf().resolve("server.properties"), folders.data())
                .filter(file -> allows(file, PosixFilePermission.OTHERS_WRITE))
                .forEach(file -> found.add(Diagnosis.warning("every user may change " + file, "chmod o-w " + file)));
        found.addAll(autoWhiteFiles(policy, user));
        try {
            new AccountFile(folders.data()).logins();
        } catch (UserException e) {
            found.add(Diagnosis.fault(
                    "nobody can log in: " + Failures.describe(e), "mend the file, or restore it from a backup"));
        }
        return found;
    }

    private List<Diagnosis> autoWhiteFiles(Policy policy, ServerUser user) {
        List<Diagnosis> found = new ArrayList<>();
        for (AutoWhiteRule rule : policy.autoWhiteRules()) {
            AutoWhiteFiles.problems(folders, List.of(rule)).stream()
                    .findFirst()
                    .map(problem -> Diagnosis.fault(problem, "let the server's user write the file and its folder"))
                    .or(() -> outsideTheDataFolder(rule, user))
                    .ifPresent(found::add);
        }
        return found;
    }

    /** Expired lines go when the file is replaced by a copy, so the folder must be writable too. */
    private Optional<Diagnosis> outsideTheDataFolder(AutoWhiteRule rule, ServerUser user) {
        Path file = folders.conf().resolve(rule.file()).toAbsolutePath().normalize();
        boolean inUse = Files.exists(file) || Path.of(rule.file()).isAbsolute();
        if (!inUse || isIn(folders.data(), file)) {
            return Optional.empty();
        }
        String name = rule.position() + ": the autowhite file " + file;
        String remedy = "move it to " + folders.data() + ", and name it without a folder";
        Path folder = requireNonNull(file.getParent());
        if (Files.exists(file) && !user.mayWrite(file)) {
            return Optional.of(Diagnosis.fault(
                    name + " cannot be written by the user " + user.name() + ", so nothing is learned", remedy));
        } else if (!isIn(folders.conf(), file)) {
            return Optional.of(Diagnosis.warning(
                    name + " lies where dnsbl.service cannot write, because of ProtectSystem=strict",
                    remedy + "; or add ReadWritePaths=" + folder + " with: systemctl edit dnsbl"));
        } else if (!user.mayWrite(folder)) {
            return Optional.of(Diagnosis.warning(
                    name + " can only grow, because the user " + user.name() + " cannot write its folder", remedy));
        }
        return Optional.empty();
    }

    private static boolean isIn(Path folder, Path file) {
        return file.startsWith(folder.toAbsolutePath().normalize());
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
