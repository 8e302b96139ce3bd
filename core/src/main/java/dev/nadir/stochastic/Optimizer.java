package dev.nadir.stochastic;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Work;

/**
 * An update rule from {@link Optimizers} with its learning rate, clipping and weight decay. It is
 * immutable and reusable from any thread; all state belongs to a {@link Training}.
 */
public final class Optimizer {
  final RuleBuilder.Rule rule;
  final Schedule schedule;
  final double largestNorm;
  final double largestEntry;
  final double weightDecay;

  /** The rule's id and settings. */
  private final String name;

  Optimizer(String name, double rate, RuleBuilder.Rule rule) {
    this(
        name,
        rule,
        Schedules.constant(rate),
        Double.POSITIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        0);
  }

  private Optimizer(
      String name,
      RuleBuilder.Rule rule,
      Schedule schedule,
      double largestNorm,
      double largestEntry,
      double weightDecay) {
    this.name = name;
    this.rule = rule;
    this.schedule = schedule;
    this.largestNorm = largestNorm;
    this.largestEntry = largestEntry;
    this.weightDecay = weightDecay;
  }

  /** Sets a constant learning rate. */
  public Optimizer learningRate(double rate) {
    return learningRate(Schedules.constant(rate));
  }

  /** Sets the learning rate of each step. */
  public Optimizer learningRate(Schedule schedule) {
    return new Optimizer(name, rule, schedule, largestNorm, largestEntry, weightDecay);
  }

  /** Scales a gradient down to this Euclidean norm if it is longer, which reads it once more. */
  public Optimizer clipNorm(double largest) {
    Require.positive("clipNorm", largest);
    return new Optimizer(name, rule, schedule, largest, largestEntry, weightDecay);
  }

  /** Limits the magnitude of each entry of a gradient, after any {@link #clipNorm}. */
  public Optimizer clipValue(double largest) {
    Require.positive("clipValue", largest);
    return new Optimizer(name, rule, schedule, largestNorm, largest, weightDecay);
  }

  /** Multiplies the parameters by 1 − rate·decay at each step, apart from the gradient. */
  public Optimizer weightDecay(double decay) {
    Require.nonNegative("weightDecay", decay);
    return new Optimizer(name, rule, schedule, largestNorm, largestEntry, decay);
  }

  /** Starts training this many parameters on the default backend. */
  public Training start(int size) {
    Require.atLeast("size", size, 0);
    Backend backend =
        Backends.open(Backends.defaultName(), BackendOptions.defaults(), Work.onCpu(size));
    return new Training(this, backend, true, size);
  }

  /** Starts training on a backend that the caller has opened and will close. */
  public Training start(Backend backend, int size) {
    return new Training(this, backend, false, Require.atLeast("size", size, 0));
  }

  /** Returns the rule and its settings, which a checkpoint must match to be resumed. */
  @Override
  public String toString() {
    return name
        + (Double.isFinite(largestNorm) ? " clipNorm " + largestNorm : "")
        + (Double.isFinite(largestEntry) ? " clipValue " + largestEntry : "")
        + (weightDecay > 0 ? " weightDecay " + weightDecay : "");
  }
}
