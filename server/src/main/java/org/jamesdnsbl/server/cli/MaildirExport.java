package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;

/** A Maildir that mail is copied to. A message always gets the same name, so a second export adds only what is new. */
final class MaildirExport {
    private final Path folder;

    /** Mail readers move what they have seen to "cur", and add flags to its name. */
    private final Set<String> seen = new HashSet<>();

    MaildirExport(Path folder) {
        this.folder = folder;
        try {
            DurableFiles.createPrivateFolder(folder);
            for (String part : List.of("tmp", "new", "cur")) {
                DurableFiles.createPrivateFolder(folder.resolve(part));
            }
            try (Stream<Path> files = Files.list(folder.resolve("cur"))) {
                files.forEach(
                        file -> seen.add(String.valueOf(file.getFileName()).split(":", 2)[0]));
            }
        } catch (IOException e) {
            throw UserException.cannot("make a Maildir", folder, e);
        }
    }

    /** @return false if the Maildir has it already */
    boolean add(ListedMail mail, List<Address> recipients, MessageBytes body) throws IOException {
        String name = mail.arrived().getEpochSecond() + "." + mail.id().replaceAll("[^A-Za-z0-9-]", "_") + ".dnsbl";
        Path file = folder.resolve("new").resolve(name);
        if (seen.contains(name) || Files.exists(file)) {
            return false;
        }
        Path unfinished = folder.resolve("tmp").resolve(name);
        DurableFiles.create(file, unfinished, out -> {
            out.write(envelope(mail.from(), recipients).getBytes(UTF_8));
            try (InputStream in = body.open()) {
                in.transferTo(out);
            }
        });
        Files.setLastModifiedTime(file, FileTime.from(mail.arrived()));
        return true;
    }

    /** The message alone may not say whom it was for. */
    private static String envelope(Address sender, List<Address> recipients) {
        StringBuilder lines = new StringBuilder("Return-Path: <" + oneLine(sender) + ">\r\n");
        recipients.forEach(recipient ->
                lines.append("X-Original-To: ").append(oneLine(recipient)).append("\r\n"));
        return lines.toString();
    }

    private static String oneLine(Address address) {
        return address.text().replace('\r', ' ').replace('\n', ' ');
    }

    void sync() {
        try {
            DurableFiles.sync(folder.resolve("new"));
        } catch (IOException e) {
            throw UserException.cannot("write", folder, e);
        }
    }
}
