package org.jamesdnsbl.core.autowhite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.files.FileStamp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileAutoWhiteStoreTest {
    private Path file;
    private FileAutoWhiteStore store;

    @BeforeEach
    void open(@TempDir Path folder) {
        file = folder.resolve("one.white");
        store = new FileAutoWhiteStore(() -> file, folder.resolve("lock"));
    }

    private void given(String text) throws IOException {
        Files.writeString(file, text);
        store.refresh();
    }

    private void learn(String address, long time) {
        store.put(new Correspondent(address, time));
        store.flush();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, LF",
        "UTF-8, true, CRLF",
        "UTF-8, false, CR",
        "windows-1252, false, CRLF",
        "UTF-16LE, true, CRLF",
        "UTF-16BE, true, LF",
        "UTF-16LE, false, LF"
    })
    void readsAppendsAndCompactsInTheFilesOwnSpelling(Charset charset, boolean marked, String endingName)
            throws IOException {
        String mark = marked ? "\uFEFF" : "";
        String ending = endingName.replace("CR", "\r").replace("LF", "\n");
        String kept = "  <Jörg@Bücher.example>\t500 " + ending + "# née Müller" + ending + "last@x.example 600";
        Files.write(file, (mark + "old@x.example 1" + ending + kept).getBytes(charset));

        learn("new@x.example", 700);
        store.expire(100);

        assertThat(store.lastMessage("jörg@xn--bcher-kva.example")).hasValue(500);
        assertThat(store.complaints()).isEmpty();
        assertThat(file).hasBinaryContent((mark + kept + ending + "new@x.example 700" + ending).getBytes(charset));
    }

    @Test
    void whatCannotBeReadIsReportedAndSurvivesCompaction() throws IOException {
        String odd = "no time here\nx@y.example 1800000000000\n" + "z".repeat(LineFile.MAX_LINE_LENGTH)
                + "a@b.example 5\n\0\u001b\n";
        given("a@x.example 200\n" + odd + "a@x.example 300\na@x.example 300\n");

        assertThat(store.complaints())
                .hasSize(4)
                .allMatch(line -> line.startsWith(file + ":") && line.matches("[ -~]{1,300}"))
                .first()
                .asString()
                .contains(":2: found \"no time here\"");
        store.expire(100);

        assertThat(Files.readString(file)).isEqualTo(odd + "a@x.example 300\n");
    }

    @Test
    void linesOfEveryLengthAroundTheLimitAreCountedAndCopiedExactly() throws IOException {
        String text = IntStream.range(-40, 40)
                .mapToObj(extra -> "z".repeat(LineFile.MAX_LINE_LENGTH + extra) + "\r\n")
                .collect(Collectors.joining());
        given(text);
        List<LineFile.Line> lines = new ArrayList<>();

        LineFile.read(file, lines::add);

        assertThat(lines.stream()
                        .map(LineFile.Line::raw)
                        .collect(Collectors.joining())
                        .equals(text))
                .isTrue();
        assertThat(lines.get(lines.size() - 1).number()).isEqualTo(80);
        assertThat(lines).filteredOn(LineFile.Line::whole).hasSize(40);
    }

    @Test
    void aFloodOfBadLinesGivesAFewComplaints() throws IOException {
        given("bad\n".repeat(5000));

        assertThat(store.complaints()).hasSize(11).last().asString().contains("4990 more lines");
    }

    @Test
    void outsideAdditionsAndRemovalsAreMergedWithWhatWasLearned() throws IOException {
        given("stays@x.example 100\ngoes@x.example 100\n");
        store.put(new Correspondent("learned@x.example", 300));
        Files.writeString(file, "stays@x.example 100\n");
        Files.writeString(file, "added@x.example 2000\n", StandardOpenOption.APPEND);

        store.flush();

        assertThat(store.lastMessage("goes@x.example")).isEmpty();
        assertThat(store.lastMessage("added@x.example")).hasValue(2000);
        assertThat(file).hasContent("stays@x.example 100\nadded@x.example 2000\nlearned@x.example 300\n");

        Files.delete(file);
        store.refresh();
        assertThat(store.lastMessage("stays@x.example")).isEmpty();
    }

    @Test
    void aLineTornByACrashDoesNotSwallowTheNext() throws IOException {
        given("a@x.example 100\nb@x.exa");

        learn("c@x.example", 200);

        assertThat(file).hasContent("a@x.example 100\nb@x.exa\nc@x.example 200\n");
    }

    @Test
    void anEditDuringARewriteWins() throws IOException {
        given("a@x.example 100\n");
        FileStamp beforeTheEdit = FileStamp.of(file);
        Files.writeString(file, "b@x.example 200\n", StandardOpenOption.APPEND);

        assertThatThrownBy(() -> LineFile.filter(file, beforeTheEdit, line -> false))
                .isInstanceOf(LineFile.ChangedMeanwhile.class);
        assertThat(file).hasContent("a@x.example 100\nb@x.example 200\n");
        assertThat(file.getParent().toFile().list()).containsExactly("one.white");
    }

    @Test
    void aLargeFileIsAppendedToUntilATenthIsDead() throws IOException {
        int lines = 2 * FileAutoWhiteStore.SMALL_FILE_LINES;
        given(IntStream.range(0, lines)
                .mapToObj(i -> i + "@x.example " + (1000 + i) + "\n")
                .collect(Collectors.joining()));
        Object identity = FileStamp.of(file).identity();

        learn("new@x.example", 90_000);
        learn("7@x.example", 90_000);
        store.expire(1500);
        assertThat(FileStamp.of(file).identity()).isEqualTo(identity);
        assertThat(Files.readAllLines(file)).hasSize(lines + 2);

        store.expire(3999);
        assertThat(Files.readAllLines(file)).hasSize(lines + 2 - 3000).endsWith("7@x.example 90000");
    }

    @Test
    void aRewriteKeepsTheModeAndALinkToTheFile() throws IOException {
        Path real = Files.writeString(file.resolveSibling("real"), "a@x.example 100\nb@x.example 100\n");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-rw-r--"));
        Files.createSymbolicLink(file, real);

        assertThat(store.remove("a@x.example", 200)).isTrue();

        assertThat(file).isSymbolicLink();
        assertThat(real).hasContent("b@x.example 100\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-rw-r--");
    }
}
