package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real, unscaled and collinear data against independently certified optima. */
class FitReferencesTest {
  @ParameterizedTest
  @ValueSource(strings = {"scalar", "simd", "opencl"})
  void everyCaseReachesItsOptimum(String backend) throws IOException {
    Environment.open(backend).close();
    Path references = Environment.referenceData("regression/references.json");
    JsonNode cases = new ObjectMapper().readTree(references.toFile());
    assertThat(cases).isNotEmpty();
    for (JsonNode known : cases) {
      Nadir run =
          Nadir.run(
              "fit",
              references.resolveSibling(known.get("file").asText()),
              "--loss",
              known.get("loss").asText(),
              "--lambda",
              known.get("lambda"),
              "--l1-ratio",
              known.get("l1_ratio"),
              "--no-standardize",
              "--tol",
              1e-9,
              "--backend",
              backend,
              "--json");
      assertThat(run.exit()).as("%s: %s", known, run).isZero();
      assertThat(run.json().get("objective").asDouble())
          .as("%s", known)
          .isCloseTo(known.get("objective").asDouble(), withinPercentage(1e-5));
    }
  }
}
