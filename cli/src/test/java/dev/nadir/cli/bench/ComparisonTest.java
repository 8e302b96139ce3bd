package dev.nadir.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final Timing SETTLED = new Timing(List.of(9.0, 2.1, 2.0, 2.2, 2.0, 2.1));
  private static final Timing FALLING = new Timing(List.of(9.0, 7.0, 5.0, 3.0, 2.0, 1.0));

  @Test
  void trendsAndWrongResultsAreFlagged() {
    Comparison.Baseline scalar = new Comparison.Baseline();
    assertThat(scalar.compare("k", SETTLED, new double[] {4, -8}, 1e-9).flags()).isEmpty();
    assertThat(scalar.compare("k", FALLING, new double[] {4, -8}, 1e-9))
        .isEqualTo(new Comparison(2, 0, false, true));
    assertThat(scalar.compare("k", SETTLED, new double[] {5, -8}, 1e-9))
        .isEqualTo(new Comparison(1, 0.125, true, false));
    assertThat(scalar.compare("k", FALLING, new double[] {4, Double.NaN}, 1e-9).flags())
        .isEqualTo("DISAGREES, warming up");
  }
}
