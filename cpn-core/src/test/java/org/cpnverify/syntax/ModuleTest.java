package org.cpnverify.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cpnverify.syntax.Texts.errors;
import static org.cpnverify.syntax.Texts.source;

import java.util.List;
import org.cpnverify.model.Check;
import org.cpnverify.model.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How files make up nets, and how far the fault in one file reaches. */
class ModuleTest {
  private static final Source GOOD = source("good.cpn", "net Good invariant fine: true");
  private static final Source LOCK = source("lock.cpn", "net Lock invariant own: true");

  /** The one reading that fails, beside a net that must still be read. */
  private static Reading failure(Source... sources) {
    List<Reading> readings = NetReader.read(List.of(sources));
    assertThat(readings).filteredOn(r -> r.net().isPresent()).map(Reading::name).contains("Good");
    List<Reading> failed = readings.stream().filter(r -> r.net().isEmpty()).toList();
    assertThat(failed).hasSize(1);
    return failed.get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bad.cpn  | ``                                  | bad      | this file is empty
          bad.cml  | // to do                            | bad      | empty, apart from comments
          bad.cpn  | <?xml version="1.0"?><workspace/>   | bad      | XML file, such as CPN Tools
          bad.cpn  | {\\rtf1 net Bad}                    | bad      | rich text
          bad.cpn  | version https://git-lfs.github.com  | bad      | Git LFS
          bad.cpn  | /* net Bad                          | bad      | never closed
          bad.cpn  | place a                             | bad      | expected 'net'
          bad.cpn  | net 7                               | bad      | the name of the net
          bad.cpn  | Net Bad                             | Bad      | write 'net', not 'Net'
          bad.cpn  | spec Bad                            | Bad      | the extension .cml
          bad.CML  | net Bad                             | Bad      | the extension .cpn
          bad.cml  | spec Lokc                           | Lokc     | no net 'Lokc' for this spec
          bad.cml  | spec lock                           | lock     | did you mean 'Lock'?
          bad.cml  | spec Lock invariant i:              | Lock     | expected a formula
          bad.cml  | spec Lock invariant i: 1            | Lock     | must be a formula
          bad.cml  | Spec Lock                           | Lock     | write 'spec'
          bad.cml  | spec Lock place a                   | Lock     | only defines and checks
          bad.cml  | spec Lock valid own: true           | Lock     | already declared at lock.cpn:1:20
          Lock.cml | spce Lock                           | Lock     | expected 'spec'
          more.cpn | net Lock                            | Lock     | already declared in lock.cpn
          Good.cpn | <workspace/>                        | Good.cpn | XML
          """)
  void aBrokenFileFailsItsOwnNetAndNoOther(String path, String text, String name, String cause) {
    Reading failure = failure(source(path, text), GOOD, LOCK);

    assertThat(failure.name()).isEqualTo(name);
    assertThat(errors(failure)).singleElement().asString().startsWith(path + ":1:").contains(cause);
  }

  @Test
  void aNamelessSpecAlsoFailsTheNetInTheFileBesideIt() {
    Source headless = source("lock.cml", "invariant lost: false");

    List<Reading> readings =
        NetReader.read(List.of(headless, LOCK, GOOD, source("elsewhere/good.cml", "")));

    assertThat(readings)
        .filteredOn(reading -> reading.net().isEmpty())
        .extracting(Reading::name)
        .containsExactly("Lock", "good", "lock");
  }

  @Test
  void namelessFilesOfOneBaseNameShareAReading() {
    Reading failure = failure(GOOD, source("a/bad.cpn", ""), source("b/bad.cpn", ""));
    assertThat(failure.errors()).hasSize(2);
  }

  @Test
  void theOrderInWhichFilesAreGivenDoesNotMatter() {
    Source first = source("a/x.cml", "spec Lock valid first: true");
    Source second = source("b/a.cml", "spec Lock valid second: true");

    List<Reading> readings = NetReader.read(List.of(second, LOCK, first, GOOD));

    assertThat(readings).extracting(Reading::name).containsExactly("Good", "Lock");
    assertThat(readings.get(1).net().orElseThrow().checks())
        .extracting(Check::name)
        .containsExactly("own", "first", "second");
  }

  @Test
  void parseThrowsWithEveryDiagnostic() {
    assertThatThrownBy(() -> NetReader.parse("net N init one", "spec N valid v: two"))
        .isInstanceOf(InvalidSourceException.class)
        .hasMessage("text1.cpn:1:12: unknown name 'one'\ntext2.cml:1:17: unknown name 'two'");
  }
}
