package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HelpTest {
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
