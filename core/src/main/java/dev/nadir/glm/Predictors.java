package dev.nadir.glm;

import dev.nadir.kernel.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;

/** The linear predictors of many fits, in shared passes over the data. */
final class Predictors {
  /** The fits that share one pass, if the data is so many times their predictions. */
  private static final int TOGETHER = 32, DATA_PER_PREDICTIONS = 8;

  private Predictors() {}

  /**
   * Hands over each fit's predictors, with intercepts but no offsets, and its index. The array is
   * reused. It ends early once {@code stopped}.
   *
   * @param oracle on the host
   */
  static void forEach(
      LossOracle oracle, List<Fitted> fits, BooleanSupplier stopped, ObjIntConsumer<double[]> use) {
    int rows = oracle.problem.response.rows();
    long room =
        oracle.problem.features.storedEntries() / oracle.matrix.rows() / DATA_PER_PREDICTIONS;
    List<Vector> products = new ArrayList<>();
    while (products.size() < Math.min(Math.max(1, Math.min(TOGETHER, room)), fits.size())) {
      products.add(oracle.memory.backend().vector(oracle.matrix.rows()));
    }
    for (int first = 0;
        first < fits.size() && (first == 0 || !stopped.getAsBoolean());
        first += products.size()) {
      List<Fitted> some = fits.subList(first, Math.min(fits.size(), first + products.size()));
      SharedPasses.multiply(
          oracle, some.stream().map(Fitted::point).toList(), products.subList(0, some.size()));
      for (int k = 0; k < some.size(); k++) {
        double[] z = products.get(k).read(), intercepts = some.get(k).intercepts();
        for (int a = 0; a < intercepts.length; a++) {
          for (int e = a * rows; e < (a + 1) * rows; e++) {
            z[e] += intercepts[a];
          }
        }
        use.accept(z, first + k);
      }
    }
  }
}
