package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @Test
  void everyKernelIsReportedBesideScalarAndAgreesWithIt(@TempDir Path folder) {
    Environment.open("simd").close();
    Nadir run =
        Nadir.run(
            "bench",
            "--backend",
            "simd",
            "--megabytes",
            1,
            "--seconds",
            0,
            "--json",
            "--report",
            folder.resolve("bench.html"));
    assertThat(run.exit()).isZero();
    JsonNode results = run.json().get("results");
    assertThat(results.findValuesAsText("backend")).hasSize(18).containsOnly("scalar", "simd");
    assertThat(results.findValues("disagreement"))
        .allMatch(value -> value.isNumber() && value.asDouble() < 1e-9);
    assertThat(results.findValuesAsText("kernel"))
        .contains("Gram block", "sparse A x", "sparse A' r");
    JsonNode fits = run.json().get("fits");
    assertThat(fits)
        .hasSize(6)
        .allMatch(
            fit ->
                fit.get("coldSeconds").asDouble() >= fit.get("seconds").asDouble()
                    && fit.get("seconds").asDouble() > 0);
    assertThat(run.json().findValuesAsText("disagrees")).hasSize(24).containsOnly("false");
    assertThat(run.json().get("auto").findValuesAsText("backend")).startsWith("scalar").hasSize(2);
    assertThat(folder.resolve("bench.html")).content().contains("data:image/png");
  }
}
