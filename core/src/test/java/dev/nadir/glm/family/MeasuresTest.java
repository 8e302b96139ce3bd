package dev.nadir.glm.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.metrics.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Synthetic weighted rows with tied predictions, against scikit-learn 1.2.1 and R's survival. */
class MeasuresTest {
  /** Row numbers, from 1. */
  private static final double[] I = IntStream.rangeClosed(1, 40).asDoubleStream().toArray();

  private static final double[] Y = each(I, i -> Math.sin(i) + Math.sin(7 * i * i));
  private static final double[] P = each(I, i -> Math.rint(2 * Math.sin(i)) / 2);

  private static double[] each(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  private static void assertMeasures(
      Family family, double[] y, Map<Metric, Double> expected, double[]... predictors) {
    Response rows = new Response(y, each(I, i -> 1 + i % 3), null, true);
    double[] z = Stream.of(predictors).flatMapToDouble(Arrays::stream).toArray();
    try (Backend host = Backends.open("scalar")) {
      Measures measures = new Measures(family, rows, z, host);
      expected.forEach(
          (metric, value) ->
              assertThat(measures.of(metric)).as("%s", metric).isCloseTo(value, within(1e-10)));
    }
  }

  @Test
  void regression() {
    assertMeasures(
        Families.byId("squared"),
        Y,
        Map.of(
            Metric.RMSE,
            0.7570998806532784,
            Metric.R_SQUARED,
            0.6020696879791958,
            Metric.MAE,
            0.6899328800545541),
        P);
    double[][] both = {Y, each(I, i -> Math.pow(Math.sin(i), 2))};
    assertMeasures(
        Families.multiTarget(List.of("y", "square"), both),
        Y,
        Map.of(Metric.RMSE, 0.46827113892778055, Metric.R_SQUARED, 0.666444420677931),
        P,
        each(P, p -> p * p));
  }

  @Test
  void classes() {
    assertMeasures(
        Families.byId("logistic"),
        each(Y, y -> y > 0 ? 1 : 0),
        Map.of(
            Metric.ACCURACY,
            0.7375,
            Metric.LOG_LOSS,
            0.5023481692406742,
            Metric.AUC,
            0.8897243107769424),
        P);
    assertMeasures(
        Families.multinomial(List.of("low", "middle", "high")),
        each(Y, y -> (y > -0.5 ? 1 : 0) + (y > 0.6 ? 1 : 0)),
        Map.of(
            Metric.ACCURACY,
            0.5875,
            Metric.LOG_LOSS,
            0.805986506630715,
            Metric.AUC,
            0.75352086819131),
        each(P, p -> -p),
        each(P, p -> 0.3),
        each(P, p -> 2 * p));
  }

  @Test
  void devianceExplained() {
    assertMeasures(
        Families.byId("poisson"),
        each(Y, y -> Math.floor(Math.exp(y))),
        Map.of(Metric.DEVIANCE_EXPLAINED, 0.5097116732219396),
        P);
    assertMeasures(
        Families.byId("gamma"),
        each(Y, Math::exp),
        Map.of(Metric.DEVIANCE_EXPLAINED, 0.4895836603383942),
        P);
    assertMeasures(
        Families.quantile(0.8),
        Y,
        Map.of(Metric.LOSS, 0.3526028979877931, Metric.DEVIANCE_EXPLAINED, -0.10037408358387356),
        P);
  }

  @Test
  void concordance() {
    double[] times = each(Y, y -> Math.ceil(3 * Math.exp(-y)));
    boolean[] events = new boolean[I.length];
    for (int k = 0; k < I.length; k++) {
      events[k] = I[k] % 4 > 0;
    }
    assertMeasures(
        Families.cox(times, events), times, Map.of(Metric.CONCORDANCE, 0.79827351204), P);
  }
}
