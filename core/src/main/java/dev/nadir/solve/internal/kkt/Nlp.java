package dev.nadir.solve.internal.kkt;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.function.internal.DifferencedGradient;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A nonlinear program: an objective, its bounds, and the constraints that are not bounds. */
public final class Nlp {
  public final Smooth objective;
  public final List<Constraint> constraints;
  public final Bounds bounds;

  private final Runnable counter;
  private final Consumer<Sample> observer;
  private @Nullable Sample last;

  /** The counter is run for every call of the objective, and the observer sees every sample. */
  public Nlp(
      Smooth objective,
      List<Constraint> all,
      Bounds bounds,
      Runnable counter,
      Consumer<Sample> observer) {
    this.counter = counter;
    this.objective = objective;
    this.bounds = bounds;
    this.observer = observer;
    constraints = all.stream().filter(constraint -> !constraint.isBound()).toList();
  }

  /** Describes a problem with bounds alone. */
  public Nlp(Smooth objective, Bounds bounds, Runnable counter) {
    this(objective, List.of(), bounds, counter, sample -> {});
  }

  /** Returns the problem with each differenced gradient replaced. */
  Nlp withDifferences(UnaryOperator<DifferencedGradient> change) {
    UnaryOperator<Smooth> apply = f -> f instanceof DifferencedGradient own ? change.apply(own) : f;
    List<Constraint> changed =
        constraints.stream()
            .map(
                c ->
                    c.isEquality()
                        ? Constraint.equalToZero(apply.apply(c.function()))
                        : Constraint.atMostZero(apply.apply(c.function())))
            .toList();
    return new Nlp(apply.apply(objective), changed, bounds, counter, observer);
  }

  /** Evaluates every function at the nearest point within the bounds. */
  public Sample at(double[] point) {
    double[] x = bounds.clamp(point);
    if (last == null || !Arrays.equals(last.x, x)) {
      last = new Sample(this, x);
      counter.run();
      observer.accept(last);
    }
    return last;
  }

  /**
   * As {@link #at}, for a point that only a check asks for. It may lie outside the domain of a
   * function, so an exception there gives a sample that is NaN throughout.
   */
  public Sample probe(double[] point) {
    try {
      return at(point);
    } catch (RuntimeException outsideDomain) {
      counter.run();
      return Sample.undefined(this, bounds.clamp(point));
    }
  }

  /** Probes the objective alone. */
  double probeObjective(double[] x) {
    counter.run();
    return probeValue(objective, x);
  }

  /** Returns a function's value, or NaN where it throws. */
  static double probeValue(Smooth function, double[] x) {
    try {
      return function.value(x);
    } catch (RuntimeException outsideDomain) {
      return Double.NaN;
    }
  }

  public boolean isEquality(int i) {
    return constraints.get(i).isEquality();
  }

  /** Returns the nearest multiplier of the sign that constraint i allows. */
  public double admissible(int i, double multiplier) {
    return isEquality(i) ? multiplier : Math.max(0, multiplier);
  }

  public boolean hasHessians() {
    return functions().allMatch(TwiceSmooth.class::isInstance);
  }

  /** Returns whether any gradient comes from differences of values. */
  public boolean isDifferenced() {
    return functions().anyMatch(DifferencedGradient.class::isInstance);
  }

  private Stream<Smooth> functions() {
    return Stream.concat(Stream.of(objective), constraints.stream().map(Constraint::function));
  }
}
