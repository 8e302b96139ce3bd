package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands minimize, curve, denoise and methods, and the sparse flags of fit. */
class FormulaCommandTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertRefused(Nadir run, String... words) {
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(words).doesNotContain("Exception");
  }

  @Test
  void minimizeTakesALeadingMinusAndReportsMultipliers() {
    Nadir run =
        Nadir.run(
            "minimize",
            "-h*w",
            "--start",
            "h=3,w=1",
            "--subject-to",
            "-h - w >= -4",
            "--subject-to=0 <= h <= 1",
            "--json");
    JsonNode json = run.json();
    assertThat(run.exit()).isZero();
    assertThat(json.at("/point/h").asDouble()).isEqualTo(1);
    assertThat(json.at("/point/w").asDouble()).isCloseTo(3, within(1e-7));
    assertThat(json.get("multipliers"))
        .extracting(m -> Math.round(m.asDouble() * 1e6) / 1e6)
        .containsExactly(1.0, 0.0, 2.0);
    assertThat(json.get("kktResidual").asDouble(1)).isLessThanOrEqualTo(1e-8);
    assertThat(json.get("violation").asDouble(1)).isLessThanOrEqualTo(1e-8);
    assertThat(Nadir.run("minimize", "(x-2)**2", "--start", "x=0").out())
        .contains("gradientNorm")
        .containsPattern("x +2");
  }

  @Test
  void minimizeSaysWhatIsWrong() {
    assertRefused(
        Nadir.run("minimize", "x^2 + * y", "--start", "x=1,y=1"), "character 7", "      ^");
    assertRefused(Nadir.run("minimize", "x^2 + y", "--start", "x=1"), "no value for y");
    assertRefused(Nadir.run("minimize", "x^2", "--start", "x=1,z=2"), "'z'");
    assertRefused(
        Nadir.run("minimize", "x^2", "--start", "x=1", "--subject-to", "x < 1"),
        "--subject-to",
        "<=");
    assertRefused(Nadir.run("minimize", "x^2", "--start", "x=1", "--solver", "adam"), "l-bfgs");
    Nadir undefined = Nadir.run("minimize", "log(x)", "--start", "x=-1", "--json");
    assertThat(undefined.exit()).isEqualTo(1);
    assertThat(undefined.json().get("status").asText()).isEqualTo("non-finite");
    assertThat(
            Nadir.run("minimize", "x", "--start", "x=0", "--subject-to", "x>=1, x<=0", "--json")
                .json()
                .get("status")
                .asText())
        .isEqualTo("infeasible");
  }

  @Test
  void curveFitsSavesAndReports() throws IOException {
    Path data = file("d.csv", "note,time s,y\nok,1,2.1\nok,2,3.9\nodd,3,6.2\nok,4,7.8\n");
    Path model = folder.resolve("m.json"), page = folder.resolve("r.html");
    Nadir run =
        Nadir.run(
            "curve",
            data,
            "--formula",
            "-a*b*`time s`",
            "--start",
            "a=1,b=-1",
            "--save",
            model,
            "--report",
            page,
            "--json");
    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("a and b cannot be told apart");
    assertThat(run.json().at("/standardErrors/a").isNull()).isTrue();
    assertThat(SavedModel.load(model).predict(Map.of("time s", 30))).isCloseTo(59.7, within(1e-9));
    assertThat(Files.readString(page)).contains("Data and fit", "Residuals");
    Nadir bounded =
        Nadir.run(
            "curve",
            data,
            "--formula",
            "a*`Time S`",
            "--start",
            "a=0",
            "--bounds",
            "0<=a<=1.5",
            "--loss",
            "max",
            "--json");
    assertThat(bounded.json().at("/parameters/a").asDouble()).isCloseTo(1.5, within(1e-12));
    assertThat(bounded.json().get("objective").asDouble()).isCloseTo(1.8, within(1e-12));
    assertRefused(
        Nadir.run("curve", data, "--formula", "a*t", "--start", "a=1"), "'t'", "time s", "'a'");
    assertRefused(Nadir.run("curve", data, "--formula", "a*y", "--start", "a=1"), "target");
    assertRefused(
        Nadir.run("curve", data, "--formula", "a", "--start", "a=1", "--bounds", "a^2<=1"),
        "--bounds");
    assertRefused(
        Nadir.run("curve", data, "--formula", "a", "--start", "a=1", "--solver", "l1-fit"),
        "does not fit this loss");
  }

  @Test
  void denoiseWritesItsValues() throws IOException {
    Path data = file("s.csv", "level\n0\n0\n4\n4\n"), out = folder.resolve("o.csv");
    Nadir run = Nadir.run("denoise", data, "--lambda", "0.25", "--output", out, "--json");
    assertThat(run.json().get("values"))
        .extracting(JsonNode::asDouble)
        .containsExactly(0.5, 0.5, 3.5, 3.5);
    assertThat(Files.readAllLines(out)).startsWith("signal,smoothed", "0.0,0.5");
    assertThat(
            Nadir.run("denoise", data, "--lambda", "1", "--method", "trend", "--json")
                .json()
                .get("solver")
                .asText())
        .isEqualTo("trend-filtering");
    assertRefused(
        Nadir.run("denoise", data, "--lambda", "1", "--output", data), "would replace an input");
    assertRefused(Nadir.run("denoise", data, "--lambda", "1", "--order", "2"), "--order");
  }

  @Test
  void fitTakesEverySparseFormulation() throws IOException {
    Path data = file("f.csv", "a,b,c,y\n1,0,2,3\n0,1,5,0\n2,1,1,6\n3,5,0,9\n1,2,2,3\n");
    Function<String, JsonNode> fit =
        flags ->
            Nadir.run(
                    Stream.concat(
                            Stream.of("fit", data, "--json"), Arrays.stream(flags.split(" ", -1)))
                        .toArray())
                .json();
    for (String exact :
        List.of("--max-features 1", "--basis-pursuit", "--loss absolute --lambda 0.01")) {
      assertThat(fit.apply(exact).get("coefficients"))
          .singleElement()
          .extracting(w -> Math.round(w.asDouble() * 1e4))
          .isEqualTo(30_000L);
    }
    assertThat(
            fit.apply("--l1-radius 1 --no-standardize")
                .get("coefficients")
                .valueStream()
                .mapToDouble(w -> Math.abs(w.asDouble()))
                .sum())
        .isCloseTo(1, within(1e-9));
    assertThat(fit.apply("--groups a,b --lambda 0.5").get("coefficients"))
        .isEqualTo(fit.apply("--groups 1,1,2 --lambda 0.5").get("coefficients"));
    assertThat(fit.apply("--groups a,b --lambda 0.5").at("/coefficients/b").asDouble()).isNotZero();
    JsonNode fused =
        fit.apply("--lambda 99 --penalty-matrix " + file("b.csv", "B,a,\n1,-1,\n"))
            .get("coefficients");
    assertThat(fused.get("a").asDouble()).isCloseTo(fused.get("b").asDouble(), within(1e-4));
    assertThat(fit.apply("--loss huber --huber-width 99 --lambda 0.5").get("objective").asDouble())
        .isCloseTo(fit.apply("--lambda 0.5").get("objective").asDouble(), within(1e-5));
    assertRefused(Nadir.run("fit", data, "--groups", "a,q", "--lambda", 1), "'q'");
    assertRefused(Nadir.run("fit", data, "--max-features", 1, "--lambda", 1), "--lambda");
    assertRefused(
        Nadir.run("fit", data, "--lambda", 1, "--penalty-matrix", file("q.csv", "q,a\n1,2\n")),
        "features");
  }

  @Test
  void everyListedMethodIsInTheManual() throws IOException {
    String manual = Files.readString(Environment.ROOT.resolve("docs/methods.md"));
    JsonNode methods = Nadir.run("methods", "--json").json().get("methods");
    assertThat(methods)
        .hasSizeGreaterThan(50)
        .allSatisfy(method -> assertThat(manual).contains("`" + method.get("id").asText() + "`"));
  }
}
