package dev.nadir.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DenseMatrixTest {
  private static DenseMatrix.Builder filled(int rows, int expected) {
    DenseMatrix.Builder builder = DenseMatrix.builder(2);
    builder.expectRows(expected);
    for (int i = 0; i < rows; i++) {
      builder.addRow(new double[] {i, -2.0 * i});
    }
    return builder;
  }

  private static void assertColumn(DenseMatrix matrix, int column, int rows, double step) {
    double[] values = new double[matrix.rows()];
    matrix.copyColumn(column, values);
    assertThat(values).isEqualTo(IntStream.range(0, rows).mapToDouble(i -> step * i).toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "0, 5",
    "1, 0",
    "100, 100",
    "100, 105",
    "100, 7",
    "2064, 0",
    "5000, 5200",
    "5000, 90000"
  })
  void theExpectedRowsDoNotChangeTheMatrix(int rows, int expected) {
    assertColumn(filled(rows, expected).build(), 1, rows, -2);
    DenseMatrix recoded =
        filled(rows, expected).build(3, row -> new double[] {0, 0, row[0] - row[1]});
    assertColumn(recoded, 2, rows, 3);
  }
}
