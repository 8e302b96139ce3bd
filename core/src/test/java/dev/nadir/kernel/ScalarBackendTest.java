package dev.nadir.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The reference backend against definitions. */
class ScalarBackendTest {
  private final Workspace memory = new Workspace(Backends.open("scalar"));

  @Property(tries = 25, seed = "1")
  void productsMatchTheirDefinitionsAcrossPanels(
      @ForAll @IntRange(min = 1, max = 9000) int rows,
      @ForAll @IntRange(min = 1, max = 11) int columns,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[][] a = new double[rows][];
    DenseMatrix.Builder builder = DenseMatrix.builder(columns);
    for (int i = 0; i < rows; i++) {
      a[i] = random.doubles(columns).toArray();
      builder.addRow(a[i]);
    }
    double[] x = random.doubles(columns + 1).toArray();
    double[] w = random.doubles(rows).toArray();
    double[] y = random.ints(rows, 0, 2).asDoubleStream().toArray();
    double[] z =
        Arrays.stream(a)
            .mapToDouble(
                row ->
                    x[columns] + IntStream.range(0, columns).mapToDouble(j -> row[j] * x[j]).sum())
            .toArray();
    Matrix matrix = memory.matrix(builder.build());
    Vector gradient = memory.vector(columns + 1);
    Scalar value = memory.scalar();
    matrix.loss(
        new Observations(Loss.LOGISTIC, memory.vector(y), memory.vector(w)),
        memory.vector(x),
        gradient,
        value);
    int[] all = IntStream.range(0, columns).toArray();
    double[] gram = new double[columns * columns];
    matrix.gram(all, all, memory.vector(w), x, gram);

    assertThat(value.get())
        .isCloseTo(
            IntStream.range(0, rows)
                .mapToDouble(i -> w[i] * (Math.log(1 + Math.exp(z[i])) - y[i] * z[i]))
                .sum(),
            within(1e-9));
    for (int j : all) {
      assertThat(gradient.read()[j])
          .isCloseTo(
              IntStream.range(0, rows)
                  .mapToDouble(i -> w[i] * a[i][j] * (1 / (1 + Math.exp(-z[i])) - y[i]))
                  .sum(),
              within(1e-9));
      assertThat(gram[j])
          .isCloseTo(
              IntStream.range(0, rows)
                  .mapToDouble(i -> w[i] * (a[i][0] - x[0]) * (a[i][j] - x[j]))
                  .sum(),
              within(1e-9));
    }
  }

  @Property(tries = 100, seed = "2")
  void projectionsMatchTheSortingMethod(
      @ForAll @IntRange(min = 1, max = 700) int n,
      @ForAll @IntRange(min = 1, max = 200) int total,
      @ForAll long seed) {
    double[] x = new Random(seed).ints(n, -40, 40).mapToDouble(k -> k / 8.0).toArray();
    Vector out = memory.vector(x);
    out.projectOnSimplex(out, total);
    double level = level(x, total);
    assertThat(out.read())
        .containsExactly(
            Arrays.stream(x).map(v -> Math.max(0, v - level)).toArray(), within(1e-11));
    out.projectOnL1Ball(memory.vector(x), total);
    double shrink = Math.max(0, level(Arrays.stream(x).map(Math::abs).toArray(), total));
    assertThat(out.read())
        .containsExactly(
            Arrays.stream(x).map(v -> Math.signum(v) * Math.max(0, Math.abs(v) - shrink)).toArray(),
            within(1e-11));
  }

  private static double level(double[] x, double total) {
    double[] sorted = Arrays.stream(x).sorted().toArray();
    double sum = 0;
    double level = Double.NEGATIVE_INFINITY;
    for (int count = 1; count <= x.length; count++) {
      sum += sorted[x.length - count];
      level = Math.max(level, (sum - total) / count);
    }
    return level;
  }

  @Test
  void extremeMagnitudesSurvive() {
    assertThat(memory.vector(new double[] {3e200, 4e200}).norm2())
        .isCloseTo(5e200, withinPercentage(1e-12));
    assertThat(memory.vector(new double[] {3e-200, 4e-200}).norm2())
        .isCloseTo(5e-200, withinPercentage(1e-12));
    Vector huge = memory.vector(new double[] {1e300, 5, 1e300});
    huge.projectOnSimplex(huge, 1);
    assertThat(huge.read()).containsExactly(0.5, 0, 0.5);
  }

  @Test
  void aProgramReadsBeforeItStores() {
    Vector x = memory.vector(new double[] {1, 2});
    Vector y = memory.vector(new double[] {3, 4});
    Fused.define(
            f -> {
              Term a = f.vector(), b = f.vector();
              f.store(a, b);
              f.store(b, a);
            })
        .on(x, y)
        .run();
    assertThat(x.read()).containsExactly(3, 4);
    assertThat(y.read()).containsExactly(1, 2);
  }

  @Test
  void mismatchedSizesAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> memory.vector(2).dot(memory.vector(3)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DenseMatrix.ofRows(new double[2], new double[3]))
        .withMessageContaining("row 1");
  }
}
