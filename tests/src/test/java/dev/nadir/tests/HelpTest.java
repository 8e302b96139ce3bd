package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.cli.Main;
import dev.nadir.cli.help.GroupedHelp;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  private static final Pattern FLAG_ENTRY =
      Pattern.compile("(?m)^  (?:-\\w, |    )--(?:\\[no-])?([\\w-]+)");

  @Test
  void everyFlagOfEveryCommandIsShownOnce() {
    String overview = Nadir.run("--help").out();
    assertThat(overview)
        .containsSubsequence("Fit and solve:", "fit", "Use a saved model:", "predict");
    assertThat(Main.parser("").getSubcommands())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            (name, command) -> {
              assertThat(overview).containsOnlyOnce("\n  " + name + " ");
              String help = Nadir.run(name, "--help").out();
              assertThat(FLAG_ENTRY.matcher(help).results().map(entry -> "--" + entry.group(1)))
                  .containsExactlyInAnyOrderElementsOf(
                      command.getCommandSpec().options().stream()
                          .filter(option -> !option.hidden())
                          .map(OptionSpec::longestName)
                          .toList());
            });
  }

  @Test
  void commonFlagsComeFirst() {
    assertThat(Nadir.run("fit", "-h").out())
        .containsSubsequence(
            "Common flags:", "--target=", "Cross-validation:", "--cv=", "Hardware:");
  }

  @Test
  void whatNoTopicListsIsStillShown() {
    CommandSpec spec =
        CommandSpec.create()
            .addOption(OptionSpec.builder("--novel").build())
            .addSubcommand("unheard", CommandSpec.create());
    assertThat(GroupedHelp.of(new CommandLine(spec)))
        .containsSubsequence("Other commands:", "unheard", "Other flags:", "--novel");
  }

  @Test
  void everyCommandGivesTheVersionOfTheBuild() throws IOException {
    String pom = Files.readString(Environment.ROOT.resolve("cli/pom.xml"));
    String version = pom.replaceFirst("(?s).*?<version>(.*?)</version>.*", "$1");
    String expected = "nadir " + version + " (Java " + System.getProperty("java.version") + ")";
    for (String line : List.of("--version", "-V", "fit --version", "curve -V", "minimize -V")) {
      Nadir run = Nadir.run((Object[]) line.split(" "));
      assertThat(run.exit()).isZero();
      assertThat(run.out().lines()).containsExactly(expected);
    }
    assertThat(Nadir.run("minimize", "-V", "--start=V=0", "--subject-to=V<=2").out())
        .containsPattern("objective +-2");
  }

  @Test
  void everyCommandIsListedExplainedAndCompleted() {
    for (String command :
        List.of(
            "fit",
            "curve",
            "minimize",
            "denoise",
            "methods",
            "predict",
            "generate",
            "bench",
            "backends",
            "completion")) {
      assertThat(Nadir.run().out()).contains(command);
      assertThat(Nadir.run("completion").out()).contains("_picocli_nadir_" + command);
      Nadir help = Nadir.run(command, "--help");
      assertThat(help.exit()).isZero();
      assertThat(help.out()).contains("Usage: nadir " + command);
    }
  }

  @Test
  void anUnknownCommandIsNamed() {
    Nadir run = Nadir.run("fitt");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("'fitt'", "nadir --help");
  }
}
