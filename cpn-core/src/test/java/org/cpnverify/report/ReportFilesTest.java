package org.cpnverify.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.cpnverify.report.Results.exported;
import static org.cpnverify.report.Results.net;
import static org.cpnverify.report.Results.passed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cpnverify.verify.NetResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFilesTest {
  private static final String SUREFIRE =
      "<testsuite xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" name=\"cpn.Lock\"/>";

  @TempDir Path target;

  private ReportFiles write(NetResult... nets) throws IOException {
    return ReportFiles.write(List.of(nets), target.resolve("reports"), target.resolve("cpn"));
  }

  private List<String> files() throws IOException {
    try (Stream<Path> all = Files.walk(target)) {
      return all.filter(Files::isRegularFile)
          .map(file -> target.relativize(file).toString().replace('\\', '/'))
          .toList();
    }
  }

  private Path plant(String name, String text) throws IOException {
    Path file = target.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @Test
  void writesEveryKindOfFile() throws IOException {
    ReportFiles written =
        write(net("Lock", exported("a holds initially")), Results.inferred("Pool", "spec Pool\n"));

    assertThat(files())
        .containsExactlyInAnyOrder(
            "reports/TEST-cpn.Lock.xml",
            "reports/TEST-cpn.Pool.xml",
            "cpn/index.html",
            "cpn/.written",
            "cpn/Pool-inferred.cml",
            "cpn/smtlib/Lock-a-holds-initially.smt2");
    assertThat(written.inferred().get("Pool")).hasContent("spec Pool");
    assertThat(written.smtLib().get(0)).hasContent("; a holds initially");
  }

  @Test
  void removesWhatTheLastBuildWroteAndNothingElse() throws IOException {
    write(net("Old", exported("x")), Results.inferred("Older", "spec Older"));
    plant("reports/TEST-cpn.LockTest.xml", SUREFIRE);
    plant("reports/TEST-com.example.AppTest.xml", "");
    plant("cpn/Mine-inferred.cml", "");
    plant("cpn/smtlib/mine.smt2", "");

    ReportFiles.removeStale(target.resolve("reports"), target.resolve("cpn"));
    write(net("New", passed("x")));

    assertThat(files())
        .containsExactlyInAnyOrder(
            "reports/TEST-cpn.New.xml",
            "reports/TEST-cpn.LockTest.xml",
            "reports/TEST-com.example.AppTest.xml",
            "cpn/index.html",
            "cpn/Mine-inferred.cml",
            "cpn/smtlib/mine.smt2");
  }

  @Test
  void twoExecutionsAddUpAndAreRemovedTogether() throws IOException {
    write(net("First", exported("x")));
    write(net("Second", exported("x")));
    assertThat(files()).hasSize(6);

    ReportFiles.removeStale(target.resolve("reports"), target.resolve("cpn"));

    assertThat(files()).isEmpty();
  }

  @Test
  void keepsSurefiresReportOnAClassNamedLikeTheNet() throws IOException {
    Path theirs = plant("reports/TEST-cpn.Lock.xml", SUREFIRE);

    Path ours = write(net("Lock", passed("x"))).xml().get(0);

    assertThat(theirs).hasContent(SUREFIRE);
    assertThat(ours).hasFileName("TEST-cpn.Lock-2.xml");
  }

  @Test
  void anyNameGivesAShortDistinctAsciiFileName() throws IOException {
    String lengthy = "N".repeat(5000);
    List<String> names =
        List.of("Lock", "lock", "Lock", "Größe", "锁", "../up", lengthy + "a", lengthy + "b");

    List<Path> written =
        write(names.stream().map(name -> net(name, exported(name))).toArray(NetResult[]::new))
            .xml();

    assertThat(written)
        .allSatisfy(
            file -> assertThat(file).isRegularFile().hasParentRaw(target.resolve("reports")))
        .map(file -> file.getFileName().toString())
        .allMatch(name -> name.matches("TEST-cpn\\.[\\w-]{1,140}\\.xml"))
        .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
        .doesNotHaveDuplicates();
    assertThat(files()).filteredOn(name -> name.endsWith(".smt2")).hasSameSizeAs(names);
  }

  @Test
  void aWriteThatFailsLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = plant("report.xml", "old");

    assertThatIOException()
        .isThrownBy(
            () ->
                WholeFile.write(
                    file,
                    out -> {
                      out.write("half");
                      throw new IOException("disk full");
                    }));

    assertThat(file).hasContent("old");
    assertThat(files()).containsExactly("report.xml");
  }
}
