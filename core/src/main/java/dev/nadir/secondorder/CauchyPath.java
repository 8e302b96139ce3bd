package dev.nadir.secondorder;

import dev.nadir.function.Bounds;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.internal.Walk;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The first minimum of a limited-memory model along the projected gradient path. The path is walked
 * from one bound to the next, which is sequential, so this runs on the host.
 */
final class CauchyPath {
  /** The step to that minimum. */
  final double[] step;

  /** 1 for each variable that met no bound on the way, else 0. */
  final double[] isFree;

  final boolean allFree;

  private final double[][] middleInverse;

  /** The history's products with the step. */
  private final double[] covered;

  /** The model's Hessian is theta·I − V·middleInverse·Vᵀ, where V is the history. */
  CauchyPath(
      Walk walk, Bounds bounds, List<Vector> history, double theta, double[][] middleInverse) {
    this.middleInverse = middleInverse;
    double[] x = walk.x.read();
    double[] g = walk.gradient.read();
    double[] along = new double[x.length];
    double[] arrival = new double[x.length];
    step = new double[x.length];
    isFree = new double[x.length];
    PriorityQueue<Integer> ahead = new PriorityQueue<>(Comparator.comparingDouble(j -> arrival[j]));
    for (int j = 0; j < x.length; j++) {
      step[j] = (g[j] > 0 ? bounds.lower(j) : bounds.upper(j)) - x[j];
      arrival[j] = g[j] == 0 ? Double.POSITIVE_INFINITY : -step[j] / g[j];
      isFree[j] = arrival[j] > 0 && bounds.lower(j) < bounds.upper(j) ? 1 : 0;
      along[j] = -g[j] * isFree[j];
      if (isFree[j] == 0) {
        step[j] = 0;
      } else if (Double.isFinite(arrival[j])) {
        ahead.add(j);
      }
    }
    walk.trial.write(along);
    double[] heading = walk.trial.dotEach(history);
    covered = new double[heading.length];
    double slope = -Dense.dot(along, along);
    double bend = -theta * slope - Dense.dot(heading, Dense.times(middleInverse, heading));
    double leastBend = 0x1p-52 * Math.abs(bend);
    double time = 0;
    double[][] columns = new double[0][];
    while (!ahead.isEmpty()
        && arrival[ahead.element()] - time <= -slope / Math.max(bend, leastBend)) {
      int j = ahead.remove();
      columns =
          columns.length > 0
              ? columns
              : history.stream().map(Vector::read).toArray(double[][]::new);
      double[] row = Arrays.stream(columns).mapToDouble(column -> column[j]).toArray();
      double[] weighted = Dense.times(middleInverse, row);
      Dense.add(covered, arrival[j] - time, heading);
      slope +=
          (arrival[j] - time) * bend
              + g[j] * (g[j] + theta * step[j] - Dense.dot(weighted, covered));
      bend -=
          g[j]
              * (theta * g[j] + 2 * Dense.dot(weighted, heading) + g[j] * Dense.dot(weighted, row));
      Dense.add(heading, g[j], row);
      time = arrival[j];
      isFree[j] = 0;
    }
    double rest = slope < 0 ? -slope / Math.max(bend, leastBend) : 0;
    Dense.add(covered, rest, heading);
    for (int j = 0; j < x.length; j++) {
      step[j] = isFree[j] > 0 ? (time + rest) * along[j] : step[j];
    }
    allFree = Arrays.stream(isFree).allMatch(free -> free > 0);
  }

  /** Returns the weights of the history's part in the model's gradient at the minimum. */
  double[] correction() {
    return Dense.times(middleInverse, covered);
  }
}
