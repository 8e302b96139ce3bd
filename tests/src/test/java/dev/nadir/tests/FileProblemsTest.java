package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.io.Option;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command words a file's problems as flags, and proposes a command line that works. */
class FileProblemsTest {
  private Scratch files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new Scratch(folder);
  }

  /** Runs the last line of a refusal, whose quoted words must hold no spaces. */
  private Nadir runProposal(String line, int problems) {
    Nadir refused = files.run(line);
    assertThat(refused.exit()).isEqualTo(2);
    List<String> lines = refused.err().lines().toList();
    assertThat(lines.get(0)).contains(problems + " problems");
    String proposal = lines.get(lines.size() - 1);
    assertThat(proposal).startsWith("  nadir ");
    return files.succeed(proposal.substring("  nadir ".length()).replace("'", ""));
  }

  @Test
  void fitIsSettledInOneStep() {
    files.write(
        "data", "id,a,\"p,q\",y/k1,1,u,no/k2,,v,yes/k3,-inf,w,no/k4,4,x,yes/k5,5,y,no/k6,2,z,yes");
    Nadir run = runProposal("fit @data --loss poisson --lambda 0.1 --json", 5);
    assertThat(run.json().get("loss").asText()).isEqualTo("logistic");
    assertThat(run.json().get("rows").asInt()).isEqualTo(4);
    assertThat(run.json().get("features").asInt()).isOne();
  }

  @Test
  void curveAndPredictAreOfferedOnlyTheirOwnFlags() {
    files.write("data", "x,y/1,2/tbd,3/,5/3,6/4,8/end");
    runProposal("curve @data --formula a*x --start a=1 --save @model", 3);
    assertThat(runProposal("predict @model @data", 3).out()).hasLineCount(6).contains("8");
  }

  @Test
  void aLastRowThatMayHoldTotalsIsPredictedButNotScored() {
    files.write("data", "x,y/10,1/20,2/30,3/40,4/100,10");
    files.succeed("fit @data --lambda 0 --keep-totals --save @model");
    assertThat(files.succeed("predict @model @data").out()).hasLineCount(6);
    files.assertRefused("score @model @data", "holds the totals of those above");
  }

  @Test
  void predictionsStayInLineWithARowOfTotals() {
    files.write("data", "n,x,y/a,1,2/b,3,6/Total,4,8");
    files.succeed("fit @data --lambda 0 --ignore n --save @model");
    assertThat(files.succeed("predict @model @data --keep n").out().lines())
        .hasSize(4)
        .last()
        .asString()
        .startsWith("Total,")
        .doesNotContain("8");
  }

  @Test
  void labelsMayHaveAHeaderAndAnIndex() {
    files.write("data", "x/1/2/4");
    for (String labels : List.of("price/2/4/8", ",price/0,2/1,4/2,8")) {
      files.write("labels", labels);
      assertThat(
              files
                  .succeed("fit @data --labels @labels --lambda 0 --json")
                  .json()
                  .at("/coefficients/x")
                  .asDouble())
          .isCloseTo(2, within(1e-9));
    }
  }

  @Test
  void everyOptionHasAFlag() {
    String help =
        files.run("fit --help").out().replace("[no-]", "") + files.run("predict --help").out();
    for (Option option : Option.values()) {
      if (option != Option.HEAP) {
        assertThat(help).contains("--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-'));
      }
    }
  }

  @Test
  void aModelWithSuchCellsAsLevelsPredictsAsBefore() {
    files.write(
        "model",
        """
        {"format": "nadir-model", "version": 1, "fillsMissing": false, "firstIndex": 1,
         "kind": "linear", "link": "identity", "intercept": 0, "columns": [
          {"name": "# shop", "levels": ["None", "Total", "<NA>"], "coefficients": [1, 2, 3]},
          {"name": "Unnamed: 0", "coefficients": [10]},
          {"name": "rate", "levels": ["20%", "$5"], "coefficients": [100, 200]},
          {"name": "day", "levels": ["01-02-2024", "2024-01-05"], "coefficients": [1000, 2000]}]}""");
    files.write(
        "data",
        "# shop,Unnamed: 0,rate,day/None,1,20%,01-02-2024/<NA>,2,$5,2024-01-05/Total,3,20%,2024-01-05");
    assertThat(files.succeed("predict @model @data").out().lines().skip(1).map(Double::valueOf))
        .containsExactly(1111.0, 2223.0, 2132.0);
  }

  @Test
  void datesAndAmountsArePredictedAsTheyWereFitted() {
    files.write(
        "data",
        "day,rate,y/1970-01-02,10%,$11/1970-01-03,30%,$32/1970-01-06,20%,$25/1970-01-09,0%,$8");
    files.succeed("fit @data --lambda 0 --save @model");
    files.write("new", "rate day/0.5 11.01.1970");
    assertThat(
            Double.parseDouble(files.succeed("predict @model @new").out().lines().toList().get(1)))
        .isCloseTo(60, within(1e-6));
  }
}
