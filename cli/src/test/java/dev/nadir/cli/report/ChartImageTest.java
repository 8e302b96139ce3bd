package dev.nadir.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChartImageTest {
  @Test
  void aLongSeriesKeepsItsSpikesAndBothSidesOfAnAlternation() {
    double[] y = IntStream.range(0, 60_000).mapToDouble(i -> i == 31_337 ? -9 : i % 2).toArray();
    int[] shown = ChartImage.extremes(IntStream.range(0, y.length).toArray(), y);
    assertThat(shown).hasSizeLessThanOrEqualTo(5000).isSorted().contains(31_337);
    assertThat(Arrays.stream(shown).filter(i -> y[i] == 1).count()).isEqualTo(shown.length / 2);
  }
}
