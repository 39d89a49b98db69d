package org.cpnverify.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cpnverify.syntax.Texts.errors;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import org.cpnverify.model.Net;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private static final String TEXT = "// café\nnet N\nplace größe // é\ninit empty(größe)\n";
  private static final String MARK = Character.toString(0xfeff);

  @TempDir Path directory;

  private Reading read(byte[] bytes, Charset declared) throws IOException {
    Path file = Files.write(directory.resolve("my net.CPN"), bytes);
    return NetReader.read(List.of(file), declared).get(0);
  }

  private static void assertClean(Reading reading, String place) {
    assertThat(errors(reading)).isEmpty();
    Net net = reading.net().orElseThrow();
    assertThat(net.places()).hasToString("[" + place + "]");
    assertThat(net.inits().get(0).position()).hasToString("my net.CPN:4:1");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false, UTF-8",
    "UTF-8, true, UTF-8",
    "UTF-8, true, Shift_JIS",
    "UTF-8, false, windows-1252",
    "UTF-8, false, US-ASCII",
    "UTF-8, false, UTF-16",
    "UTF-16LE, true, UTF-8",
    "UTF-16BE, true, windows-1252",
    "UTF-16LE, false, UTF-8",
    "UTF-16LE, false, UTF-16",
    "UTF-16BE, false, UTF-8",
    "UTF-32LE, true, UTF-8",
    "UTF-32BE, false, UTF-8",
    "windows-1252, false, windows-1252",
    "IBM850, false, IBM850",
    "GB18030, false, GB18030"
  })
  void aFileReadsTheSameInEveryEncoding(Charset saved, boolean marked, Charset declared)
      throws IOException {
    assertClean(read(((marked ? MARK : "") + TEXT).getBytes(saved), declared), "größe");
  }

  @Test
  void legacyAccentsInCommentsAndLegacyNoBreakSpacesAreHarmless() throws IOException {
    String text = TEXT.replace("größe", "size").replace(' ', (char) 0xa0);
    assertClean(read(text.getBytes(ISO_8859_1), UTF_8), "size");
  }

  @Test
  void legacyAccentsInANameAreNotGuessedAt() throws IOException {
    assertThat(errors(read(TEXT.getBytes(ISO_8859_1), UTF_8)))
        .first()
        .asString()
        .startsWith("my net.CPN:3:9 ")
        .contains("project.build.sourceEncoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r", " \t\n"})
  void everyLineEndCountsOnceAndTheLastIsOptional(String end) throws IOException {
    assertClean(read(TEXT.strip().replace("\n", end).getBytes(UTF_8), UTF_8), "größe");
  }

  @ParameterizedTest
  @ValueSource(ints = {'\t', '\f', 0xa0, 0x2007, 0x2009, 0x202f, 0x3000})
  void everySpaceSeparatesWords(int space) throws IOException {
    assertClean(read(TEXT.replace(' ', (char) space).getBytes(UTF_8), UTF_8), "größe");
  }

  @Test
  void namesThatLookAlikeAreAlike() throws IOException {
    String decomposed = Normalizer.normalize("größe", Normalizer.Form.NFD);
    String zeroWidth = Character.toString(0x200b);
    String text = TEXT.replace("(größe)", "(" + zeroWidth + decomposed + zeroWidth + ")");
    assertClean(read(text.getBytes(UTF_8), UTF_8), "größe");
  }

  @Test
  void aBinaryFileIsCalledOne() throws IOException {
    assertThat(errors(read(new byte[] {'P', 'K', 3, 4, 0, 0, -1}, UTF_8)))
        .singleElement()
        .asString()
        .contains("binary file");
  }

  @Test
  void aFileThatCannotBeReadIsAnErrorOfItsOwn() throws IOException {
    Path folder = Files.createDirectory(directory.resolve("folder.cpn"));

    assertThat(NetReader.read(List.of(folder, directory.resolve("gone.cml")), UTF_8))
        .flatMap(Texts::errors)
        .containsExactly(
            "folder.cpn:1:1 cannot read this file: it is not a regular file",
            "gone.cml:1:1 cannot read this file: it does not exist, or is a broken link");
  }

  @Test
  void aFileOverTheLimitFailsTheNetThatItNames() throws IOException {
    Reading reading = read((TEXT + " ".repeat(Limits.FILE_BYTES)).getBytes(UTF_8), UTF_8);

    assertThat(reading.name()).isEqualTo("N");
    assertThat(errors(reading))
        .containsExactly("my net.CPN:2:1 this file is too large: the limit is 4 MB");
  }

  @Test
  void theNameOfAFilesNetNeedsOnlyItsFirstWords() throws IOException {
    Path spec = Files.writeString(directory.resolve("a.cml"), "// x\nspec Lock %%%");
    Path nameless = Files.writeString(directory.resolve("b.cpn"), "<xml/>");

    assertThat(NetReader.netName(spec, UTF_8)).contains("Lock");
    assertThat(NetReader.netName(nameless, UTF_8)).isEmpty();
  }
}
