package dev.nadir.glm.family;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Rows by increasing time, in groups of equal time. A group and all later ones are its risk set.
 */
final class RiskSets {
  final int[] order;

  /** Where each group begins in the order, and then where the last one ends. */
  final int[] starts;

  final boolean[] events;

  RiskSets(double[] times, boolean[] events) {
    this.events = events;
    order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> times[i]))
            .mapToInt(i -> i)
            .toArray();
    starts =
        IntStream.rangeClosed(0, order.length)
            .filter(k -> k == 0 || k == order.length || times[order[k]] != times[order[k - 1]])
            .toArray();
  }

  int groups() {
    return starts.length - 1;
  }

  /** Returns the weight of each group's events. */
  double[] failures(double[] weights) {
    double[] failures = new double[groups()];
    for (int g = 0; g < failures.length; g++) {
      for (int k = starts[g]; k < starts[g + 1]; k++) {
        failures[g] += events[order[k]] ? weights[order[k]] : 0;
      }
    }
    return failures;
  }

  /**
   * Returns Harrell's C. An event is compared with the rows that outlast it, among them those
   * censored at its time; equal risks count half.
   */
  double concordance(double[] risks, double[] weights) {
    double[] sorted = Arrays.stream(risks).map(risk -> risk + 0.0).sorted().distinct().toArray();
    // A Fenwick tree of the later rows' weights, by the rank of their risk.
    double[] tree = new double[sorted.length + 1];
    double agreeing = 0, comparable = 0, later = 0;
    for (int g = groups() - 1; g >= 0; g--) {
      for (int step = 0; step < 3; step++) {
        for (int k = starts[g]; k < starts[g + 1]; k++) {
          int i = order[k], rank = Arrays.binarySearch(sorted, risks[i] + 0.0);
          if (step == 1 && events[i]) {
            agreeing += weights[i] * (below(tree, rank) + below(tree, rank + 1)) / 2;
            comparable += weights[i] * later;
          } else if (step == (events[i] ? 2 : 0)) {
            later += weights[i];
            for (int node = rank + 1; node < tree.length; node += node & -node) {
              tree[node] += weights[i];
            }
          }
        }
      }
    }
    return agreeing / comparable;
  }

  private static double below(double[] tree, int rank) {
    double sum = 0;
    for (int node = rank; node > 0; node -= node & -node) {
      sum += tree[node];
    }
    return sum;
  }
}
