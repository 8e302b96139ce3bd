package dev.nadir.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ColumnSummaryTest {
  private static ColumnSummary of(double[] weights, double[]... rows) {
    try (Backend backend = Backends.open("scalar")) {
      return ColumnSummary.of(backend, DenseMatrix.ofRows(rows), weights);
    }
  }

  @Test
  void mergingKeepsASmallSpreadBesideALargeMeanAndAConstantExact() {
    ColumnSummary first =
        of(new double[] {1, 1}, new double[] {1e9 + 1, 0.1}, new double[] {1e9 + 3, 0.1});
    ColumnSummary both = first.merge(of(new double[] {6}, new double[] {1e9 + 6, 0.1}));
    assertThat(both.weight()).isEqualTo(8);
    assertThat(both.mean(0)).isEqualTo(1e9 + 5);
    assertThat(both.variance(0)).isCloseTo((16 + 4 + 6) / 8.0, within(1e-14));
    assertThat(both.mean(1)).isEqualTo(0.1);
    assertThat(both.variance(1)).isZero();
  }

  @Test
  void refusesOtherColumnsAndWeightlessRows() {
    ColumnSummary narrow = of(new double[] {1}, new double[] {1});
    ColumnSummary wide = of(new double[] {1}, new double[] {1, 2});
    assertThatIllegalArgumentException().isThrownBy(() -> narrow.merge(wide));
    assertThatIllegalArgumentException().isThrownBy(() -> of(new double[] {0}, new double[] {1}));
  }
}
