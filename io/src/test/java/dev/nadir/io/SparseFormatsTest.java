package dev.nadir.io;

import static dev.nadir.io.FormatSamples.assertRefused;
import static dev.nadir.io.FormatSamples.bytes;
import static dev.nadir.io.FormatSamples.columns;
import static dev.nadir.io.FormatSamples.rezipped;
import static dev.nadir.io.FormatSamples.sample;
import static dev.nadir.io.FormatSamples.text;
import static dev.nadir.io.FormatSamples.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.kernel.SparseMatrix;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseFormatsTest {
  @TempDir Path folder;

  private DataFile market(String text) {
    return text(folder, "%%MatrixMarket matrix " + text.replace('/', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/% note//2 2 4/2 2 1.5/1 2 3/2 2 25D-1/2 1 -1, 0 -1 3 4",
    "Coordinate Integer Symmetric\r/2 2 2\r/2 1 3\r/1 1 5, 5 3 3 0",
    "coordinate real skew-symmetric/2 2 1/2 1 3, 0 3 -3 0",
    "coordinate pattern symmetric/2 2 2/1 2/2 2, 0 1 1 1",
    "array real general/2 2/1/2/3/4, 1 2 3 4",
    "array integer symmetric/2 2/1/2/3, 1 2 2 3",
    "array real skew-symmetric/2 2/7, 0 7 -7 0"
  })
  void matrixMarketGivesTheseColumns(String text, String expected) {
    Dataset data = market(text).target("x2").read();
    double[] all = Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(columns(data)[0]).containsExactly(all[0], all[1]);
    assertThat(data.target()).containsExactly(all[2], all[3]);
    assertThat(data.features() instanceof SparseMatrix).isEqualTo(!text.startsWith("array"));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general/1 1 0, the matrix is complex",
    "coordinate real general/2 2 1/0 1 1, is not a row from 1 to 2",
    "coordinate real general/2 2 1/1 3 1, is not a column from 1 to 2",
    "coordinate real general/2 2 2/1 1 1, ends after 1 of its 2",
    "coordinate real general/2 2 0/1 1 1, declares only 0",
    "coordinate real general/2 2 1/1 1 nan, not a finite number",
    "coordinate real general/2 2 2/1 1 1e308/1 1 1e308, Infinity is not a finite number",
    "coordinate real symmetric/2 2 2/1 2 1/2 1 1, both sides",
    "coordinate real symmetric/2 3 0, must be square",
    "coordinate real skew-symmetric/2 2 1/1 1 1, zeros on its diagonal",
    "coordinate real general/2000000000 2000000000 1, would need",
    "coordinate real general/9999999999 2 1, beyond the limit",
    "array real general/1000000 1000000, would need"
  })
  void matrixMarketRefuses(String text, String message) {
    assertRefused(market(text).target("x1"), message);
  }

  @Test
  void aBannerWithOnePercentSignIsNoComment() {
    String text = "%MatrixMarket matrix coordinate real general\n2 2 1\n2 2 5\n";
    assertThat(text(folder, text).target("x2").read().target()).containsExactly(0, 5);
  }

  @Test
  void columnsWithARoleAreTakenOut() {
    Dataset data =
        market(
                "coordinate real general/2 8 10/1 1 9/2 2 3/1 3 2/2 3 1/1 4 5/1 5 1/2 6 4/1 7 6/2 8 7/1 8 8")
            .ignore("x1")
            .target("x2")
            .weights("x3")
            .event("x5")
            .offset("x6")
            .folds("x7")
            .read();
    assertThat(data.names()).containsExactly("x4", "x8");
    assertThat(columns(data)).isDeepEqualTo(new double[][] {{5, 0}, {8, 7}});
    assertThat(data.targetName()).isEqualTo("x2");
    assertThat(data.target()).containsExactly(0, 3);
    assertThat(data.weights()).containsExactly(2, 1);
    assertThat(data.events()).containsExactly(true, false);
    assertThat(data.offsets()).containsExactly(0, 4);
    assertThat(data.folds()).containsExactly(1, 0);
  }

  @Test
  void aMatrixNeedsATargetAndWeightsThatAreNotNegative() {
    assertRefused(sample(folder, "csr.npz"), "needs labels(...)");
    assertRefused(
        sample(folder, "csr.npz").target("x1").weights("x3"), "row 3, column 3: a weight");
    assertRefused(sample(folder, "csr.npz").target("x1").missing(Missing.DROP), "drop missing");
  }

  @Test
  void anNpzIsHeldToWhatItDeclares() {
    byte[] huge =
        rezipped("csr.npz", "data.npy", npy -> npy.replace("(11,), }        ", "(2147483647,), }"));
    assertRefused(DataFile.of(write(folder, huge)).target("x1"), "beyond the limit");
    byte[] outside = rezipped("csr.npz", "indices.npy", npy -> npy.replace("\2\0\0\0", "\3\0\0\0"));
    assertRefused(DataFile.of(write(folder, outside)).target("x1"), "indices holds 3");
    // This archive is not compressed, so only its checksum shows the change.
    String changed =
        new String(bytes("csc.npz"), StandardCharsets.ISO_8859_1).replace("\377\6\1", "\377\7\1");
    assertRefused(
        DataFile.of(write(folder, changed.getBytes(StandardCharsets.ISO_8859_1))).target("x1"),
        "checksum");
  }
}
