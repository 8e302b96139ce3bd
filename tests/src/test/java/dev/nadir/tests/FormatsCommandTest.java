package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In each sample, x3 = 1 + 2·x1 − x2/2. */
class FormatsCommandTest {
  private static final String EXACT = " --lambda 0 --tol 1e-12 --save @model";

  private Scratch files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new Scratch(folder);
    files.write("y", "3/4/-1/6/1");
  }

  private void copy(String sample) throws IOException {
    Files.copy(
        Environment.ROOT.resolve("io/src/test/resources/formats/" + sample),
        files.folder().resolve("data"));
  }

  private void assertPredicts(String arguments, double... expected) {
    String out = files.succeed("predict @model " + arguments).out();
    assertThat(out.lines().skip(1).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(expected, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"csr.npz", "coordinate.mtx", "pandas.jsonl", "pandas.xlsx", "spark-zstd.parquet"})
  void fitsPredictsAndScores(String sample) throws IOException {
    copy(sample);
    files.succeed("fit @data --target x3" + EXACT);
    assertPredicts("@data --ignore x3", 3, 4, -1, 6, 1);
    for (String truth : List.of("--target x3", "--labels @y --ignore x3")) {
      assertThat(files.succeed("score @model @data " + truth).out())
          .containsPattern("(?im)^r.* 1(\\.0*)?$");
    }
    files.assertRefused("predict @model @data --ignore x3 --sheet none", "--sheet");
  }

  @Test
  void aModelOfLibsvmFromZeroPredictsAMatrixOfItsWidthOnly() throws IOException {
    files.write("train", "3 0:1/4.5 0:2 1:1/-1 1:4/6 0:3 1:2");
    files.succeed("fit @train" + EXACT);
    files.write("test", "%%MatrixMarket matrix coordinate real general/2 2 2/1 1 5/2 2 2");
    assertPredicts("@test", 11, 0);
    files.write("test", "%%MatrixMarket matrix coordinate real general/1 1 0");
    files.assertRefused("predict @model @test", "1 columns, but the model needs x2");
    copy("csr.npz");
    files.assertRefused("predict @model @data", "3 columns without names, but the model takes 2");
    files.assertRefused("score @model @data --target x2", "one of the model's features");
  }

  @Test
  void aModelOfAMatrixKeepsItsColumnsNumbersInLibsvm() throws IOException {
    copy("coo.npz");
    files.succeed("fit @data --target x2" + EXACT);
    files.write("test", "0 1:2 3:4");
    assertPredicts("@test", 2);
    files.write("test", "0 1:2 2:4");
    files.assertRefused("predict @model @test", "x2 was no feature in training");
  }
}
