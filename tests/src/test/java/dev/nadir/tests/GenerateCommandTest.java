package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GenerateCommandTest {
  private Scratch files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new Scratch(folder);
  }

  @Test
  void theSeedDecidesTheData() {
    assertThat(files.succeed("generate --seed 7").out())
        .hasLineCount(101)
        .isEqualTo(files.succeed("generate --seed 7").out())
        .isNotEqualTo(files.succeed("generate --seed 8").out());
  }

  @ParameterizedTest
  @CsvSource({"squared, 1e-5", "logistic, 0.25"})
  void aFitFindsThePlantedCoefficients(String loss, double tolerance) throws IOException {
    files.succeed(
        "generate --rows 5000 --columns 8 --non-zeros 3 --noise 0 --output @data --truth @truth --loss "
            + loss);
    JsonNode fitted =
        files.succeed("fit @data --lambda 0 --json --loss " + loss).json().get("coefficients");
    List<String> truth = Files.readAllLines(files.folder().resolve("truth"));
    assertThat(truth).hasSize(4);
    for (String line : truth.subList(1, 4)) {
      String[] cells = line.split(",", -1);
      assertThat(fitted.get(cells[0]).asDouble())
          .isCloseTo(Double.parseDouble(cells[1]), within(tolerance));
    }
  }

  @Test
  void densityAndCorrelationAreAsAsked() {
    String sparse = files.succeed("generate --columns 10000 --density 0.01 --format libsvm").out();
    assertThat(sparse.chars().filter(c -> c == ':').count()).isBetween(9_500L, 10_500L);
    files.succeed("generate --rows 5000 --columns 2 --correlation 0.6 --output @data");
    JsonNode fit = files.succeed("fit @data --target x2 --features x1 --lambda 0 --json").json();
    assertThat(fit.at("/coefficients/x1").asDouble()).isCloseTo(0.6, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({
    "--rows 0, --rows must",
    "--density 0, --density must",
    "--non-zeros 21, --non-zeros must",
    "--format npy, give --output",
    "--output @a --truth @a, different files"
  })
  void badFlagsAreRefused(String flags, String message) {
    files.assertRefused("generate " + flags, message);
  }
}
