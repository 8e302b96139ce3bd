package dev.nadir.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Spectrum;
import dev.nadir.linalg.sparse.SparseLdl.Factor;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseLdlTest {
  /** Most diagonal entries are zero, so pivots must be paired and delayed. */
  @Test
  void inertiaAndSolutionsAreThoseOfTheDenseMatrix() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int n = 1 + random.nextInt(40), count = random.nextInt(5 * n);
      int[] rows = random.ints(count, 0, n).toArray(), columns = random.ints(count, 0, n).toArray();
      double[] values =
          random.doubles(count, 0.5, 1).map(v -> random.nextBoolean() ? v : -v).toArray();
      double[][] dense = new double[n][n];
      for (int e = 0; e < count; e++) {
        dense[rows[e]][columns[e]] += values[e];
        dense[columns[e]][rows[e]] = dense[rows[e]][columns[e]];
      }
      double[] eigenvalues = Spectrum.of(dense).values;
      Factor factor = SparseLdl.analyse(n, rows, columns, () -> false).factor(values).orElseThrow();
      if (Arrays.stream(eigenvalues).allMatch(value -> Math.abs(value) > 1e-9)) {
        assertThat(factor.zeros()).as("seed %d", seed).isZero();
        assertThat((long) factor.negatives())
            .as("seed %d", seed)
            .isEqualTo(Arrays.stream(eigenvalues).filter(value -> value < 0).count());
        double[] x = random.doubles(n).toArray();
        assertThat(factor.solve(Dense.times(dense, x)))
            .as("seed %d", seed)
            .containsExactly(x, within(1e-7));
      }
    }
  }

  @Test
  void aSingularMatrixShowsItsZeros() {
    Factor factor =
        SparseLdl.analyse(3, new int[] {0, 1, 1}, new int[] {0, 0, 1}, () -> false)
            .factor(new double[] {-1, -2, -4})
            .orElseThrow();
    assertThat(factor.zeros()).isEqualTo(2);
    assertThat(factor.negatives()).isOne();
  }

  /** In the natural order this factor would have 1.25 billion entries. */
  @Test
  void anArrowIsOrderedWithoutFill() {
    int n = 50_000;
    int[] rows = IntStream.range(0, 2 * n).map(e -> e % n).toArray();
    int[] columns = IntStream.range(0, 2 * n).map(e -> e < n ? e : 0).toArray();
    double[] right = Dense.filled(n, 2);
    right[0] = n + 1;
    Factor factor =
        SparseLdl.analyse(n, rows, columns, () -> false)
            .factor(Dense.filled(2 * n, 1))
            .orElseThrow();
    assertThat(Dense.distance(factor.solve(right), Dense.filled(n, 1))).isLessThan(1e-8);
    assertThat(factor.negatives()).isOne();
  }

  /** The grid's adjacency matrix has the eigenvalues 2·cos(πi/(k + 1)) + 2·cos(πj/(k + 1)). */
  @Test
  void aShiftedGridHasItsKnownInertiaAndCanBeStopped() {
    int k = 60, n = k * k;
    int[] rows = IntStream.range(0, 3 * n).map(e -> e / 3).toArray(),
        columns = new int[rows.length];
    double[] values = new double[rows.length];
    for (int e = 0; e < rows.length; e++) {
      int node = e / 3, step = e % 3 == 1 && node % k > 0 ? 1 : e % 3 == 2 && node >= k ? k : 0;
      columns[e] = node - step;
      values[e] = step > 0 ? 1 : e % 3 == 0 ? 0.3 : 0;
    }
    long negatives =
        IntStream.range(0, n)
            .filter(
                i ->
                    Math.cos(Math.PI * (1 + i % k) / (k + 1))
                            + Math.cos(Math.PI * (1 + Math.floorDiv(i, k)) / (k + 1))
                        < -0.15)
            .count();
    int[] callsLeft = {Integer.MAX_VALUE};
    SparseLdl analysis = SparseLdl.analyse(n, rows, columns, () -> callsLeft[0]-- <= 0);
    assertThat((long) analysis.factor(values).orElseThrow().negatives()).isEqualTo(negatives);
    callsLeft[0] = 3;
    assertThat(analysis.factor(values)).isEmpty();
  }
}
