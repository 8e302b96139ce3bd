package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What curve says of fixed, redundant and lost parameters. All data is synthetic. */
class CurveCommandTest {
  @TempDir Path folder;

  private Nadir curve(String rows, String flags) {
    Scratch scratch = new Scratch(folder);
    scratch.write("data.csv", "x,y/" + rows);
    return scratch.run("curve @data.csv --target y " + flags);
  }

  private static void assertNames(JsonNode json, String key, String... names) {
    assertThat(json.get(key)).as(key).extracting(JsonNode::asText).containsExactly(names);
  }

  @Test
  void aFixedParameterHasNoErrorAndCostsNoDegreeOfFreedom() {
    String rows = "1,3/2,6/3,6", flags = "--formula a*x+c --start a=1,c=1 --bounds 1<=c<=1";
    Nadir run = curve(rows, flags + " --json");
    JsonNode json = run.json();
    assertThat(run.exit()).isZero();
    assertNames(json, "fixed", "c");
    assertNames(json, "plateau");
    assertNames(json, "unidentified");
    assertThat(json.at("/standardErrors/c").isNull()).isTrue();
    assertThat(json.get("degreesOfFreedom").asInt()).isEqualTo(2);
    // A line through the origin, with Σx² = 14, Σx·(y − 1) = 27 and Σ(y − 1)² = 54.
    assertThat(json.at("/standardErrors/a").asDouble())
        .isCloseTo(Math.sqrt((54 - 27 * 27 / 14.0) / 2 / 14), within(1e-12));
    assertThat(said(curve(rows, flags)))
        .contains("c is fixed by its bounds")
        .doesNotContain("on a bound");
  }

  /** The second row lies below the level of the rest, so the best rate is infinite. */
  @Test
  void aPlateauIsAStallThatNamesItsParameters() {
    String rows = "0,5/1,0.5/2,1/3,1/4,1/5,1";
    String flags = "--formula a*exp(-b*x)+c --start a=4,b=800,c=1";
    Nadir run = curve(rows, flags + " --json");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.json().get("status").asText()).isEqualTo("stalled");
    assertNames(run.json(), "plateau", "b");
    assertNames(run.json(), "fixed");
    assertThat(said(curve(rows, flags))).contains("plateau", "depending on b", "--start");
  }

  @Test
  void aRedundantModelConvergesAndItsRankLeavesOutFixedParameters() {
    String rows = "1,3/2,6/3,6/4,9";
    String flags = "--formula a*b*x+c --start a=1,b=1,c=1 --bounds 1<=c<=1";
    Nadir run = curve(rows, flags + " --json");
    assertThat(run.exit()).isZero();
    assertNames(run.json(), "unidentified", "a", "b");
    assertNames(run.json(), "plateau");
    assertThat(said(curve(rows, flags))).contains("a and b cannot be told apart", "rank 1 of 2");
  }

  /** The rows are 8·2^(−x) + 1. */
  @Test
  void parametersNeedNoValues() {
    String rows = "0,9/1,5/2,3/3,2/4,1.5/5,1.25", formula = "--formula a*exp(-k*x)+c ";
    for (String start :
        List.of("a,k,c", "a,k=2,c --seed 5", "a,k --fix c=1", "a,c=7,k --fix c=1")) {
      Nadir run = curve(rows, formula + "--json --start " + start);
      assertThat(run.exit()).as(start).isZero();
      assertThat(run.json().at("/parameters/k").asDouble()).isCloseTo(Math.log(2), within(1e-9));
      assertThat(run.json().get("notes").toString()).contains("a search drew");
    }
    Nadir unlisted = curve(rows, formula + "--start a,k");
    assertThat(unlisted.exit()).isEqualTo(2);
    assertThat(said(unlisted)).contains("'c' is neither a column");
    assertThat(said(curve(rows, formula + "--start a,k,c --fix d=1"))).contains("--fix names 'd'");
    assertThat(curve(rows, formula + "--start a,k --fix c").exit()).isEqualTo(2);
  }

  /** With weights 4, 1 and 4 the normal matrix of a and c is [17 9; 9 9], of determinant 72. */
  @Test
  void knownErrorsGiveTheCovarianceAndAreNotTakenForTheTarget() {
    Scratch scratch = new Scratch(folder);
    scratch.write("data.csv", "x,level,error/0,1,0.5/1,9,1/2,5,0.5");
    String command = "curve @data.csv --formula a*x+c --start a,c --sigma ";
    JsonNode json = scratch.run(command + "error --json").json();
    assertThat(json.at("/parameters/a").asDouble()).isCloseTo(2, within(1e-12));
    assertThat(json.at("/covariance/a/a").asDouble()).isCloseTo(9 / 72.0, within(1e-12));
    assertThat(json.at("/covariance/a/c").asDouble()).isCloseTo(-9 / 72.0, within(1e-12));
    assertThat(json.at("/covariance/c/c").asDouble()).isCloseTo(17 / 72.0, within(1e-12));
    assertThat(json.get("rSquared").asDouble()).isCloseTo(0.5, within(1e-12));
    assertThat(said(scratch.run(command + "x"))).contains("--sigma must be positive", "row 1");
    assertThat(said(scratch.run(command + "error --weights error"))).contains("give one of them");
    assertThat(said(scratch.run(command + "level --target level")))
        .contains("other than the target");
  }

  private static String said(Nadir run) {
    return (run.out() + run.err()).replaceAll("\\s+", " ");
  }
}
