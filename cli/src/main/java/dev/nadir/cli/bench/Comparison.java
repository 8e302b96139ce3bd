package dev.nadir.cli.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A timing and its result, set against the scalar backend's.
 *
 * @param disagreement the largest difference from scalar's result, relative to that
 */
record Comparison(double speedUp, double disagreement, boolean disagrees, boolean warmingUp) {
  /** The first timing and result of each task, which must be the scalar backend's. */
  static final class Baseline {
    private final Map<String, Double> seconds = new HashMap<>();
    private final Map<String, double[]> results = new HashMap<>();

    Comparison compare(String task, Timing timing, double[] found, double allowed) {
      double[] expected = results.computeIfAbsent(task, any -> found);
      double speedUp = seconds.computeIfAbsent(task, any -> timing.fastest()) / timing.fastest();
      double difference = found.length == expected.length ? 0 : Double.POSITIVE_INFINITY, size = 0;
      for (int i = 0; i < Math.min(found.length, expected.length); i++) {
        difference = Math.max(difference, Math.abs(found[i] - expected[i]));
        size = Math.max(size, Math.abs(expected[i]));
      }
      return new Comparison(
          speedUp, difference / size, !(difference <= allowed * size), timing.isWarmingUp());
    }
  }

  void addTo(Map<String, Object> json) {
    json.put("speedUp", speedUp);
    json.put("disagreement", disagreement);
    json.put("disagrees", disagrees);
    json.put("warmingUp", warmingUp);
  }

  String flags() {
    List<String> flags = new ArrayList<>();
    if (disagrees) {
      flags.add("DISAGREES");
    }
    if (warmingUp) {
      flags.add("warming up");
    }
    return String.join(", ", flags);
  }
}
