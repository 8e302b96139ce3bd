package dev.nadir.stochastic;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Calls a finite sum, which lives on the host, for a backend's vectors. */
final class Gradients {
  private static final double PROBE_LENGTH = 1e-4;

  final int terms;

  private final FiniteSum.Terms function;

  Gradients(FiniteSum sum) {
    terms = sum.size();
    function = sum.terms();
  }

  void ofTerm(int term, Vector x, Vector out) {
    ofBatch(1, k -> term, x, out);
  }

  double ofAll(Vector x, Vector out) {
    return ofBatch(terms, k -> k, x, out);
  }

  /** Sets {@code out} to the mean gradient of the chosen terms, and returns their mean value. */
  double ofBatch(int count, IntUnaryOperator chosen, Vector x, Vector out) {
    double[] point = x.read();
    double[] sum = out.buffer();
    Arrays.fill(sum, 0);
    double value = 0;
    for (int k = 0; k < count; k++) {
      value += function.evaluate(chosen.applyAsInt(k), point, sum);
    }
    out.write(sum);
    if (count > 1) {
      out.setScaled(1.0 / count, out);
    }
    return value / count;
  }

  /** Returns the largest curvature of a term along its own gradient at x, or 1 if none has any. */
  double largestCurvature(Vector x) {
    try (Workspace memory = new Workspace(x.backend().host())) {
      Vector here = memory.vector(x.read()), there = memory.vector(x.size());
      Vector gradient = memory.vector(x.size()), change = memory.vector(x.size());
      double length = PROBE_LENGTH * Math.max(1, here.normInf());
      double largest = 0;
      for (int term = 0; term < terms; term++) {
        ofTerm(term, here, gradient);
        double norm = gradient.norm2();
        if (norm > 0) {
          there.setCombination(1, here, -length / norm, gradient);
          ofTerm(term, there, change);
          change.addScaled(-1, gradient);
          double curvature = change.norm2() / length;
          largest = Double.isFinite(curvature) ? Math.max(largest, curvature) : largest;
        }
      }
      return largest > 0 ? largest : 1;
    }
  }
}
