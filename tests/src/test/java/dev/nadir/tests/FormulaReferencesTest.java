package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Published problems: Moré, Garbow and Hillstrom's, Hock and Schittkowski's, and NIST's. */
class FormulaReferencesTest {
  private static JsonNode problems(String file) throws IOException {
    return new ObjectMapper().readTree(Environment.referenceData(file).toFile());
  }

  private static String start(String prefix, JsonNode values) {
    return IntStream.range(0, values.size())
        .mapToObj(j -> prefix + (j + 1) + "=" + values.get(j))
        .collect(Collectors.joining(","));
  }

  @ParameterizedTest
  @ValueSource(strings = {"smooth.json", "constrained.json"})
  void minimizeReachesAPublishedValue(String file) throws IOException {
    assertThat(problems(file))
        .isNotEmpty()
        .allSatisfy(
            problem -> {
              List<Object> line =
                  new ArrayList<>(
                      List.of(
                          "minimize",
                          problem.get("objective").asText(),
                          "--json",
                          "--start",
                          start("x", problem.get("start"))));
              problem.get("constraints").forEach(c -> line.add("--subject-to=" + c.asText()));
              Nadir run = Nadir.run(line.toArray());
              List<Double> accepted = new ArrayList<>(List.of(problem.get("optimum").asDouble()));
              problem.get("also").forEach(value -> accepted.add(value.asDouble()));
              double value = run.json().get("objective").asDouble();
              assertThat(run.exit()).isZero();
              assertThat(accepted)
                  .anyMatch(
                      best -> Math.abs(value - best) <= 1e-7 * Math.max(1e-4, Math.abs(best)));
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"start1", "start2"})
  void curveReachesTheCertifiedDigits(String from) throws IOException {
    for (JsonNode problem : problems("nist/problems.json")) {
      String name = problem.get("name").asText();
      Nadir run =
          Nadir.run(
              "curve",
              Environment.referenceData("nist/" + name + ".csv"),
              "--formula",
              problem.get("model").asText(),
              "--start",
              start("b", problem.get(from)),
              "--json");
      assertThat(run.exit()).as(name).isZero();
      for (int j = 0; j < problem.get("certified").size(); j++) {
        assertThat(run.json().at("/parameters/b" + (j + 1)).asDouble())
            .as(name)
            .isCloseTo(problem.get("certified").get(j).asDouble(), withinPercentage(1e-7));
        // Lanczos1's residuals are rounding errors, and so are most digits of its standard errors.
        assertThat(run.json().at("/standardErrors/b" + (j + 1)).asDouble())
            .as(name)
            .isCloseTo(
                problem.get("certified_sd").get(j).asDouble(),
                withinPercentage(name.equals("Lanczos1") ? 5 : 1e-4));
      }
    }
  }
}
