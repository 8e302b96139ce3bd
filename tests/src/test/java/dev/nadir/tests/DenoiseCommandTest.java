package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DenoiseCommandTest {
  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void writeSignal() throws IOException {
    data = folder.resolve("signal.csv");
    Files.writeString(data, "@id,y,day\n=A1,0,01\n\"a,b\",0,02\ngap,,03\n-3,4,04\nd,4,05\n");
  }

  private Nadir denoise(String flags) {
    return Nadir.run(
        Stream.concat(
                Stream.of("denoise", data, "--missing=drop", "--output", folder.resolve("out.csv")),
                Stream.of(flags.split(" ")))
            .toArray());
  }

  @Test
  void keptColumnsStayBesideTheirRowsAndStayText() throws IOException {
    JsonNode json = denoise("--lambda 0.25 --keep @id,day --json").json();
    assertThat(json.at("/kept/@id"))
        .extracting(JsonNode::asText)
        .containsExactly("=A1", "a,b", "-3", "d");
    assertThat(Files.readAllLines(folder.resolve("out.csv")))
        .containsExactly(
            "'@id,day,signal,smoothed",
            "'=A1,01,0.0,0.5",
            "\"a,b\",02,0.0,0.5",
            "-3,04,4.0,3.5",
            "d,05,4.0,3.5");
    assertThat(Nadir.run("denoise", data, "--missing=drop", "--lambda=0.25", "--keep=day").out())
        .containsPattern("row +day +signal +smoothed")
        .containsPattern("3 +04 +4 +3.5");
    assertThat(denoise("--keep absent").err()).contains("--keep", "absent");
  }

  @Test
  void aKeptColumnMayNotRepeatAName() throws IOException {
    Files.writeString(data, "y,smoothed\n1,1\n2,2\n");
    assertThat(denoise("--keep smoothed").err()).contains("rename the one in --keep");
  }

  @Test
  void theChosenLambdaIsReportedAndGivesTheSameValues() {
    JsonNode auto = denoise("--json").json();
    assertThat(auto.get("lambdaChosenBy").asText()).isEqualTo("gcv");
    JsonNode given = denoise("--json --lambda " + auto.get("lambda")).json();
    assertThat(given.get("values")).isEqualTo(auto.get("values"));
    assertThat(given.has("lambdaChosenBy")).isFalse();
    assertThat(denoise("--lambda auto").out()).contains("generalised cross-validation");
    assertThat(denoise("--time-limit 0").out()).contains("time-limit");
    assertThat(denoise("--lambda much").err()).contains("--lambda must be a number or auto");
  }
}
