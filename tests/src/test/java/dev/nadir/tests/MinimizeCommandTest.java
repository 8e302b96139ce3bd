package dev.nadir.tests;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problem files, maximising and several starts. */
class MinimizeCommandTest {
  private static final String BOX =
      """
      # The largest rectangle
      Maximize h * `w #1, m`  # its area

      subject to h + `w #1, m` <= max(4, 3)
      subject to: 0 <= h, h <= 1
      start h=0.5
      start `w #1, m` = 1
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("problem.txt"), text);
  }

  private static void assertRefused(Nadir run, String... words) {
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(words).doesNotContain("Exception").hasSizeLessThan(600);
  }

  @Test
  void readsAFileAndReportsInItsSign() throws IOException {
    Path windows = folder.resolve("windows.txt");
    Files.writeString(windows, "\ufeff" + BOX.replace("\n", "\r\n"), UTF_16LE);
    for (Path path : new Path[] {file(BOX), windows}) {
      Nadir run = Nadir.run("minimize", "--file", path, "--json");
      JsonNode json = run.json();
      assertThat(run.exit()).isZero();
      assertThat(json.get("objective").asDouble()).isCloseTo(3, within(1e-7));
      assertThat(json.at("/point/w #1, m").asDouble()).isCloseTo(3, within(1e-7));
      assertThat(json.get("evaluations").asLong()).isPositive();
      assertThat(json.get("multipliers"))
          .extracting(m -> Math.round(m.asDouble() * 1e6) / 1e6)
          .containsExactly(1.0, 0.0, 2.0);
    }
  }

  @Test
  void flagsAddRelationsAndReplaceStarts() throws IOException {
    Path path = file("minimize (x^2 - 1)^2 + y^2\nstart x=2");
    JsonNode json =
        Nadir.run("minimize", "--file", path, "--start=x=-2,y=5", "--subject-to=y>=3", "--json")
            .json();
    assertThat(json.at("/point/x").asDouble()).isCloseTo(-1, within(1e-6));
    assertThat(json.at("/point/y").asDouble()).isEqualTo(3);
    assertRefused(Nadir.run("minimize", "--file", path, "--start=y=1,z=1"), "--start names 'z'");
    assertRefused(Nadir.run("minimize", "--file", path, "--maximize"), "line 1", "--maximize");
    assertRefused(Nadir.run("minimize", "x", "--file", path), "not both");
    assertRefused(Nadir.run("minimize"), "FORMULA", "--file");
  }

  @Test
  void maximizeKeepsTheSignInTheReport() throws IOException {
    Path page = folder.resolve("r.html");
    Nadir run =
        Nadir.run("minimize", "-(x-2)^2 + 7.125", "--maximize", "--start=x=0", "--report", page);
    assertThat(run.out()).containsPattern("objective +7.125");
    assertThat(Files.readString(page)).contains("7.125").doesNotContain(">-7.125");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ;  minimize x + * 2 | line 2, column 16 | expected a number
          minimize x;subject to x >= 0, x < 1 | line 2, column 22 | expected <=
          minimize x;subject to x >= 0, | line 2, column 19 | found the end
          minimize x;maximize x | line 2, column 1 | line 1 gives it
          minimize x;such that x >= 0 | line 2, column 1 | must begin with
          minimize x;start x=1, y=one | line 2, column 14 | 'one'
          minimize x;start x=1 y=2 | line 2, column 7 | commas
          minimize x;start x | line 2, column 7 | NAME=VALUE
          minimize x;start x=1;start x=2 | line 3, column 7 | on line 2
          minimize x;start x=1, z=2 | line 2, column 12 | 'z' has a start
          minimize xy + y;start xy=1 | line 1, column 15 | 'start y=0'
          start x=1 | problem.txt | no objective
          """)
  void errorsGiveTheirPlace(String lines, String place, String cause) throws IOException {
    assertRefused(Nadir.run("minimize", "--file", file(lines.replace(';', '\n'))), place, cause);
  }

  @Test
  void largeFilesGetShortMessages() throws IOException {
    String bounds =
        IntStream.range(0, 20_000).mapToObj(i -> "x" + i + ">=0").collect(Collectors.joining(","));
    assertRefused(
        Nadir.run("minimize", "--file", file("minimize x0\nsubject to " + bounds)),
        "x9 and 19990 more");
    assertRefused(
        Nadir.run("minimize", "--file", file("#".repeat(20_000_001))), "at most 20000000");
  }

  @Test
  void theReportMayNotReplaceTheFile() throws IOException {
    Path path = file(BOX);
    assertRefused(Nadir.run("minimize", "--file", path, "--report", path), "replace an input");
    assertThat(path).hasContent(BOX);
  }

  @Test
  void startsFindTheHighestPeak() throws IOException {
    Path path = file("maximize 10*cos(2*pi*x) - x^2\nsubject to -3.3 <= x <= 3.3\nstart x=3");
    Nadir run = Nadir.run("minimize", "--file", path, "--starts", 40, "--seed", 7, "--json");
    assertThat(run.exit()).isZero();
    assertThat(run.json().get("objective").asDouble()).isCloseTo(10, within(1e-9));
    assertThat(run.err()).contains("tried 40 starts");
    assertRefused(Nadir.run("minimize", "--file", path, "--starts", 0), "--starts");
  }
}
