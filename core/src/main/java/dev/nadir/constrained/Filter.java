package dev.nadir.constrained;

import java.util.ArrayList;
import java.util.List;

/**
 * The acceptance test of the filter line search, with the constants of Wächter and Biegler (2006).
 */
final class Filter {
  private static final double VIOLATION_MARGIN = 1e-5, VALUE_MARGIN = 1e-8, ARMIJO = 1e-8;

  /** The constraints' violation, and the barrier problem's objective. */
  record Pair(double violation, double value) {}

  private final List<Pair> barred = new ArrayList<>();
  private final double small, largest;

  Filter(double firstViolation) {
    small = 1e-4 * Math.max(1, firstViolation);
    largest = 1e4 * Math.max(1, firstViolation);
  }

  void clear() {
    barred.clear();
  }

  /** Judges a step of this length along a direction of this slope, and records what it must. */
  boolean accept(Pair from, Pair to, double length, double slope) {
    double lowered = to.value - 1e-15 * Math.abs(from.value);
    if (!(to.violation < largest && Double.isFinite(to.value))
        || barred.stream()
            .anyMatch(pair -> to.violation >= pair.violation && lowered >= pair.value)) {
      return false;
    }
    boolean descends = slope < 0 && length * Math.pow(-slope, 2.3) > Math.pow(from.violation, 1.1);
    boolean armijo = lowered <= from.value + ARMIJO * length * slope;
    if (descends && from.violation <= small) {
      return armijo;
    }
    Pair margin =
        new Pair(
            (1 - VIOLATION_MARGIN) * from.violation, from.value - VALUE_MARGIN * from.violation);
    boolean improves = to.violation < margin.violation || lowered <= margin.value;
    if (improves && !(descends && armijo)) {
      barred.add(margin);
    }
    return improves;
  }

  /** Returns the step length below which none can be accepted. */
  double shortestStep(Pair from, double slope) {
    double length = VIOLATION_MARGIN;
    if (slope < 0) {
      length = Math.min(length, VALUE_MARGIN * from.violation / -slope);
    }
    return Math.max(1e-12, 0.05 * length);
  }
}
