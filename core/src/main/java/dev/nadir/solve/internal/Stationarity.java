package dev.nadir.solve.internal;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.solve.Minimizer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Measures a gradient as {@link Minimizer} describes. */
final class Stationarity {
  private static final Term ZERO = Term.of(0);
  private static final Fused FREE =
      Fused.define(
          f -> {
            Term x = f.vector(), gradient = f.vector();
            emit(f, x, gradient.abs());
          });
  private static final Fused BOXED =
      Fused.define(
          f -> {
            Term x = f.vector(), gradient = f.vector(), lower = f.vector(), upper = f.vector();
            Term down = lower.ifLess(x, gradient, gradient.min(ZERO));
            emit(f, x, x.ifLess(upper, down, down.max(ZERO)).abs());
          });

  /** Far above rounding, so that a kink, which does not shrink with the step, is not mistaken. */
  private static final double PROBE = 0x1p-30;

  private static final double ULPS = 32;
  private static final int PROBES = 8;

  private final Walk walk;
  private final Scalar largest, size;

  Stationarity(Walk walk) {
    this.walk = walk;
    largest = walk.memory.scalar();
    size = walk.memory.scalar();
  }

  private static void emit(Fused.Builder f, Term x, Term magnitude) {
    f.max(magnitude.times(x.abs().max(Term.of(1))));
    f.max(x.abs());
  }

  double of(Vector gradient) {
    if (walk.lower == null || walk.upper == null) {
      FREE.on(walk.x, gradient, largest, size).run();
    } else {
      BOXED.on(walk.x, gradient, walk.lower, walk.upper, largest, size).run();
    }
    return Math.max(0, largest.get());
  }

  /** Returns the largest magnitude in the point that was last measured. */
  double reach() {
    return size.get();
  }

  /** Discounts each entry by what moving x a few units in the last place would change it. */
  double beyondRounding() {
    double[] x = walk.x.toArray();
    double[] gradient = walk.gradient.toArray();
    double[] change = new double[x.length];
    SplittableRandom signs = new SplittableRandom(1);
    for (int probe = 0; probe < PROBES; probe++) {
      double[] moved = walk.trial.buffer();
      Arrays.setAll(moved, j -> x[j] * (signs.nextBoolean() ? 1 + PROBE : 1 - PROBE));
      walk.trial.write(moved);
      walk.evaluateTrial();
      double[] there = walk.trialGradient.read();
      for (int j = 0; j < x.length; j++) {
        double difference = Math.abs(there[j] - gradient[j]);
        change[j] = Double.isFinite(difference) ? Math.max(change[j], difference) : change[j];
      }
    }
    double share = ULPS * 0x1p-53 / PROBE;
    Arrays.setAll(
        change,
        j -> Math.copySign(Math.max(0, Math.abs(gradient[j]) - share * change[j]), gradient[j]));
    walk.trialGradient.write(change);
    return of(walk.trialGradient);
  }
}
