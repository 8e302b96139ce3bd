package dev.nadir.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.solve.Status;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial's commands and program print what it says that they do. */
class TutorialTest {
  /** Backends differ in the last digits of a solve. */
  private static final double TOLERANCE = 1e-4;

  private static final String ROOT = Environment.ROOT.toString().replace('\\', '/') + "/";

  @TempDir Path folder;

  private static String tutorial() throws IOException {
    return Files.readString(Environment.ROOT.resolve("docs/tutorial.md"));
  }

  private static List<String> blocks(String language) throws IOException {
    return Snippets.of("tutorial.md", language);
  }

  @Test
  void theCommandsPrintWhatIsShown() throws IOException {
    assertThat(blocks("console")).hasSizeGreaterThan(4);
    for (String block : blocks("console")) {
      List<String> lines = block.lines().toList();
      Object[] words =
          Pattern.compile("'([^']*)'|\\S+")
              .matcher(lines.get(0).substring("$ nadir ".length()))
              .results()
              .map(word -> word.group(1) != null ? word.group(1) : placed(word.group()))
              .toArray();
      Nadir run = Nadir.run(words);
      assertThat(run.exit()).as(run.err()).isEqualTo(lines.get(1).startsWith("nadir:") ? 2 : 0);
      assertShown(lines.subList(1, lines.size()), (run.out() + run.err()).replace(ROOT, ""));
    }
    assertThat(folder.resolve("houses.html")).content().contains("data:image/png");
  }

  private String placed(String word) {
    return word.startsWith("examples/")
        ? ROOT + word
        : word.startsWith("houses.") ? folder.resolve(word).toString() : word;
  }

  @Test
  void theProgramPrintsWhatIsShown() throws Exception {
    String code = blocks("java").get(0).replace("\"examples/", "\"" + ROOT + "examples/");
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.out;
    try (URLClassLoader loader = Snippets.compile(folder, "Houses", code)) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      loader
          .loadClass("Houses")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(original);
    }
    assertShown(blocks("text").get(0).lines().toList(), printed.toString(UTF_8));
  }

  @Test
  void theDependencyAndTheStatusesAreCurrent() throws IOException {
    String version =
        blocks("xml")
            .get(0)
            .lines()
            .filter(line -> line.contains("<version>"))
            .findFirst()
            .orElseThrow();
    assertThat(Environment.ROOT.resolve("io/pom.xml")).content().contains(version.strip());
    for (Status status : Status.values()) {
      assertThat(tutorial()).contains("| `" + status.id() + "` |");
    }
  }

  /** The lines must follow each other in the output, except after a line of dots. */
  private static void assertShown(List<String> shown, String output) {
    Iterator<String> actual = output.lines().filter(line -> !line.isBlank()).iterator();
    boolean skips = false;
    for (String line : shown) {
      boolean found = line.equals("...");
      for (int tries = 0; !found && actual.hasNext() && (skips || tries == 0); tries++) {
        found = agree(line, actual.next());
      }
      assertThat(found).as("%s%nin%n%s", line, output).isTrue();
      skips = line.equals("...");
    }
    assertThat(skips || !actual.hasNext()).as("the output goes on:%n%s", output).isTrue();
  }

  private static boolean agree(String shown, String actual) {
    String[] expected = shown.strip().split("[ ,]+", -1), found = actual.strip().split("[ ,]+", -1);
    boolean same = expected.length == found.length;
    for (int i = 0; same && i < expected.length; i++) {
      same =
          expected[i].equals(found[i])
              || (isNumber(expected[i])
                  && isNumber(found[i])
                  && Math.abs(Double.parseDouble(found[i]) / Double.parseDouble(expected[i]) - 1)
                      < TOLERANCE);
    }
    return same;
  }

  private static boolean isNumber(String word) {
    return word.matches("-?\\d+(\\.\\d+)?");
  }
}
