package dev.nadir.linesearch.internal;

import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linesearch.Line;
import dev.nadir.linesearch.LineSearch;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.Walk;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one loop of line-search methods. A subclass supplies the direction. */
public abstract class Descent extends Walk {
  private static final int MOST_REMEMBERED = 101;

  protected final Vector direction;

  private final LineSearch search;
  private final Deque<Double> recent = new ArrayDeque<>();
  private double lastDecrease = Double.NaN;

  protected Descent(
      Run run,
      Workspace memory,
      Smooth function,
      @Nullable Bounds bounds,
      double[] start,
      LineSearch search) {
    super(run, memory, function, bounds, start);
    this.search = search;
    direction = memory.vector(size);
  }

  /** Sets the direction, and returns whether a step of 1 is its natural length. */
  protected abstract boolean aim();

  /** Learns from a step, whose old point and gradient are in the trial pair. */
  protected void learn() {}

  /** Drops what was learnt, and returns whether there was anything. */
  protected boolean forget() {
    return false;
  }

  protected double longestStep() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public final Optional<Status> step() {
    recent.addFirst(value);
    if (recent.size() > MOST_REMEMBERED) {
      recent.removeLast();
    }
    boolean natural = aim();
    Ray ray = new Ray();
    double step = ray.search(natural);
    if (step > 0 && Double.isFinite(ray.change(step)) && ray.initialSlope != 0) {
      lastDecrease = step * ray.initialSlope;
      accept();
      learn();
      return review();
    }
    lastDecrease = Double.NaN;
    return forget() ? Optional.empty() : stuck();
  }

  private final class Ray implements Line {
    final double initialSlope = gradient.dot(direction);
    private final double longest = longestStep();
    private double at = Double.NaN, change, slope;

    double search(boolean natural) {
      // Aim for twice the last decrease, so that a search that only shortens can still grow.
      double first = natural ? 1 : 2 * lastDecrease / initialSlope;
      if (!(first > 0 && Double.isFinite(first))) {
        first = Math.max(1, 1e-3 * x.normInf()) / direction.norm2();
      }
      boolean usable = Double.isFinite(first + initialSlope) && longest > 0;
      return usable ? search.search(this, Math.min(first, longest)) : 0;
    }

    private void visit(double step) {
      if (step != at) {
        at = step;
        trial.setCombination(1, x, step, direction);
        evaluateTrial();
        slope = trialGradient.dot(direction);
        change = Descent.this.change(step * (initialSlope + slope) / 2);
      }
    }

    @Override
    public double change(double step) {
      visit(step);
      return change;
    }

    @Override
    public double slope(double step) {
      if (step == 0) {
        return initialSlope;
      }
      visit(step);
      return slope;
    }

    @Override
    public double longest() {
      return longest;
    }

    @Override
    public double headroom(int count) {
      return count == 0 ? 0 : Collections.max(recent.stream().limit(count + 1L).toList()) - value;
    }
  }
}
