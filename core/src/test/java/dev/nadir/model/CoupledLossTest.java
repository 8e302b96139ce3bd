package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The losses that couple rows or outputs, on synthetic data, against their own formulas. */
class CoupledLossTest {
  private static final int TRIALS = Integer.getInteger("nadir.fuzz.trials", 30);

  enum Kind {
    COX,
    CLASSES,
    TARGETS
  }

  /** Takes features, weights and penalty options from a {@link RandomGlm}. */
  private static final class Case {
    final Kind kind;
    final RandomGlm data;
    final int outputs;
    final boolean grouped;
    final double[][] targets;
    final boolean[] events;

    Case(Kind kind, int seed) {
      Random random = new Random(seed * 7919L);
      this.kind = kind;
      data = new RandomGlm("squared", random);
      // Beyond 16 outputs the Hessian is never formed.
      outputs = kind == Kind.COX ? 1 : seed % 10 == 9 ? 18 : 2 + random.nextInt(3);
      grouped = outputs > 1 && random.nextBoolean();
      Arrays.fill(data.weights, 0, outputs, 0.02);
      double total = Arrays.stream(data.weights).sum();
      Arrays.setAll(data.weights, i -> data.weights[i] / total);
      targets = new double[outputs][data.rows];
      events = new boolean[data.rows];
      for (int i = 0; i < data.rows; i++) {
        events[i] = i < 2 || random.nextInt(3) > 0;
        for (int k = 0; k < outputs; k++) {
          targets[k][i] =
              switch (kind) {
                case COX -> i == 0 ? 0.5 : Math.ceil(4 * Math.exp(-data.y[i]));
                case CLASSES ->
                    i < outputs ? i : Math.floorMod((int) Math.floor(data.y[i]), outputs);
                case TARGETS -> (k - 0.5) * data.y[i] + 100 * k + random.nextGaussian();
              };
        }
      }
    }

    DataMatrix matrix() {
      return data.sparse ? data.compressed() : DenseMatrix.ofRows(data.x);
    }

    Glm model() {
      Map<String, double[]> named = new LinkedHashMap<>();
      IntStream.range(0, outputs).forEach(k -> named.put("y" + k, targets[k]));
      Glm model =
          switch (kind) {
            case COX -> Glm.cox(matrix(), targets[0], events).offsets(data.offsets);
            case CLASSES ->
                Glm.multinomial(
                        matrix(), Arrays.stream(targets[0]).mapToInt(y -> (int) y).toArray())
                    .groupedOutputs(grouped);
            case TARGETS -> Glm.multiTarget(matrix(), named).groupedOutputs(grouped);
          };
      return model
          .weights(data.weights)
          .penaltyFactors(data.factors)
          .l1Ratio(data.l1Ratio)
          .intercept(data.intercept)
          .standardize(data.standardize)
          .tolerance(1e-9);
    }

    /** Each output has its coefficients, then its intercept. */
    double[][] point(Fit fit) {
      double[][] w = new double[outputs][];
      for (int k = 0; k < outputs; k++) {
        w[k] = Arrays.copyOf(fit.coefficients(k), data.columns + 1);
        w[k][data.columns] = fit.intercept(k);
      }
      return w;
    }

    double[] predictors(double[][] w, int row) {
      return Arrays.stream(w)
          .mapToDouble(
              own -> own[data.columns] + Dense.dot(data.x[row], Arrays.copyOf(own, data.columns)))
          .toArray();
    }

    double objective(double[][] w, double lambda) {
      double[][] z =
          IntStream.range(0, data.rows).mapToObj(i -> predictors(w, i)).toArray(double[][]::new);
      double sum =
          IntStream.range(0, data.rows)
              .filter(i -> data.weights[i] > 0)
              .mapToDouble(i -> data.weights[i] * loss(z, i))
              .sum();
      for (int j = 0; j < data.columns; j++) {
        double absolute = 0, squares = 0, scale = data.standardize ? data.deviation(j) : 1;
        for (double[] own : w) {
          absolute += Math.abs(scale * own[j]);
          squares += Math.pow(scale * own[j], 2);
        }
        double norm = grouped ? Math.sqrt(outputs * squares) : absolute;
        sum += lambda * data.factors[j] * (data.l1Ratio * norm + (1 - data.l1Ratio) * squares / 2);
      }
      return sum;
    }

    private double loss(double[][] z, int i) {
      return switch (kind) {
        case COX ->
            !events[i]
                ? 0
                : Math.log(
                        IntStream.range(0, data.rows)
                            .filter(r -> targets[0][r] >= targets[0][i])
                            .mapToDouble(r -> data.weights[r] * Math.exp(z[r][0] + data.offsets[r]))
                            .sum())
                    - z[i][0]
                    - data.offsets[i];
        case CLASSES ->
            Math.log(Arrays.stream(z[i]).map(Math::exp).sum()) - z[i][(int) targets[0][i]];
        case TARGETS ->
            IntStream.range(0, outputs)
                .mapToDouble(k -> Math.pow(z[i][k] - targets[k][i], 2) / 2)
                .sum();
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void noNearbyPointIsBetter(Kind kind) {
    for (int seed = 0; seed < TRIALS; seed++) {
      Case problem = new Case(kind, seed);
      Random random = new Random(seed);
      List<Fit> fits = problem.model().lambdaMinRatio(0.02).path(4).fits();
      double first = problem.objective(problem.point(fits.get(0)), fits.get(0).lambda());
      double scale = Math.max(1, Math.abs(first));
      for (Fit fit : fits) {
        String name = "seed " + seed + ": " + fit;
        double best = problem.objective(problem.point(fit), fit.lambda());
        assertThat(fit.status()).as(name).isEqualTo(Status.CONVERGED);
        // Cox's objective has a constant that depends on the sum of the weights.
        assertThat(fit.objective() - fits.get(0).objective())
            .as(name)
            .isCloseTo(best - first, within(1e-10 * scale));
        for (int trial = 0; trial < 40; trial++) {
          double[][] w = problem.point(fit);
          int j = random.nextInt(problem.data.columns + (problem.data.intercept ? 1 : 0));
          double length =
              Math.pow(10, -4 * random.nextDouble())
                  / (j < problem.data.columns ? problem.data.deviation(j) : 1);
          w[random.nextInt(w.length)][j] += length * random.nextGaussian();
          assertThat(problem.objective(w, fit.lambda()))
              .as(name)
              .isGreaterThan(best - 1e-8 * scale);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theGapBoundsTheDistanceFromTheOptimum(Kind kind) {
    for (int seed = 0; seed < TRIALS; seed++) {
      Glm model = new Case(kind, seed).model();
      Fit best = model.lambdaMinRatio(0.05).path(2).last();
      double nullLoss = model.lambda(1e30).fit().objective();
      nullLoss -= kind == Kind.COX ? model.lambda(1).fit().fitted.model().infimum() : 0;
      for (int steps : new int[] {0, 2, 30}) {
        Fit rough = model.lambda(best.lambda()).solver("fista").maxIterations(steps).fit();
        assertThat(rough.objective() - best.objective())
            .as("seed %d, %d steps", seed, steps)
            .isBetween(-1e-8 * nullLoss, (rough.gap().orElseThrow() + 1e-10) * nullLoss);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void matricesAndSavedModelsPredictWhatTheCoefficientsSay(Kind kind) throws IOException {
    for (int seed = 0; seed < 6; seed++) {
      Case problem = new Case(kind, seed);
      Fit fit = problem.model().lambdaMinRatio(0.1).path(2).last();
      List<Column> columns =
          IntStream.range(0, problem.data.columns + (kind == Kind.COX ? 1 : 0))
              .mapToObj(j -> Column.number("x" + j))
              .toList();
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      (kind == Kind.COX
              ? SavedModel.ofColumns(fit, columns, "x" + problem.data.columns)
              : SavedModel.ofColumns(fit, columns))
          .save(file);
      SavedModel saved = SavedModel.load(new ByteArrayInputStream(file.toByteArray()));
      assertThat(saved.loss()).isEqualTo(fit.loss());
      assertThat(saved.outputNames()).isEqualTo(fit.outputNames());
      double[][] all = fit.predictOutputs(problem.matrix());
      for (int i = 0; i < all.length; i++) {
        double[] expected = problem.predictors(problem.point(fit), i);
        if (kind != Kind.TARGETS) {
          expected = Arrays.stream(expected).map(Math::exp).toArray();
          expected =
              Dense.scaled(kind == Kind.COX ? 1 : 1 / Arrays.stream(expected).sum(), expected);
        }
        assertThat(all[i]).containsExactly(expected, within(1e-9));
        assertThat(saved.predictOutputs(Arrays.copyOf(problem.data.x[i], saved.columns().size())))
            .containsExactly(expected, within(1e-9));
      }
    }
  }

  @Test
  void classesOrTimesThatAFeatureOrdersHaveNoFiniteFit() {
    DenseMatrix x = Waves.columns(Waves.Z, Waves.B);
    assertThat(Glm.multinomial(x, Waves.classes(Waves.Z)).lambda(0).fit().converged()).isFalse();
    double[] times = Arrays.stream(Waves.Z).map(Math::exp).toArray();
    assertThat(Glm.cox(x, times, Waves.events()).lambda(0).fit().converged()).isFalse();
  }

  @Test
  void misuseIsRefusedWithItsCause() {
    DenseMatrix x = Waves.columns(Waves.A);
    int[] rare = Waves.classes(Waves.Z);
    rare[7] = 9;
    Glm classes = Glm.multinomial(x, rare);
    refused(classes::fit, "'9'");
    refused(() -> classes.offsets(Waves.OFFSETS), "offset");
    refused(() -> Glm.multinomial(x, new int[Waves.ROWS]).fit(), "class");
    refused(() -> Glm.cox(x, Waves.times(Waves.Z), new boolean[Waves.ROWS]).fit(), "event");
    refused(() -> Robust.quantile(x, Waves.Z, 1), "quantile");
    refused(() -> Glm.of("squared", x, Waves.Z).groupedOutputs(true), "several targets");
    assertThatIllegalStateException()
        .isThrownBy(classes.lambda(0.1).fit()::coefficients)
        .withMessageContaining("coefficients(output)");
  }

  private static void refused(Runnable misuse, String message) {
    assertThatIllegalArgumentException().isThrownBy(misuse::run).withMessageContaining(message);
  }
}
