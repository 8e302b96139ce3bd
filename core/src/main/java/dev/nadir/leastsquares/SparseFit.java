package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.EarlyTermination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One solve on a large sparse Jacobian: takes steps, and decides how they end. A small gradient
 * proves little when J is ill-conditioned, so convergence needs the relative offset, from a
 * subproblem solved in full, and then probes that find no lower point.
 */
final class SparseFit implements Iteration {
  /** The methods that have a sparse form. */
  static final List<String> IDS = List.of("nls-trust-region", "levenberg-marquardt");

  /** Up to these sizes the dense methods are affordable. */
  private static final long MAX_DENSE_PARAMETERS = 500, MAX_DENSE_ENTRIES = 50_000_000;

  /** Up to this size, and {@link #MAX_DENSE_ENTRIES}, one dense factorisation is affordable. */
  private static final int MAX_COVARIANCE_PARAMETERS = 5000;

  private static final int MAX_EXHAUSTED_SOLVES = 5;

  /** A step this much longer than its image follows a valley that has all but flattened out. */
  private static final double FLAT_VALLEY = 1e11;

  /** The most that may remain of such a valley's residuals after a recovery. */
  private static final double MAX_RESIDUAL_AFTER_RECOVERY = 0.5;

  private final Run run;
  private final SparseVectorFunction function;
  private final Bounds bounds;
  private final boolean damped;
  private final SparseSubproblem subproblem;
  private final FadedParameters faded;
  private SparseSteps steps;

  /** The relative offset, or a lower bound on it that is above the tolerance. */
  private double measure = Double.POSITIVE_INFINITY;

  private double valleyResidual = Double.POSITIVE_INFINITY, lowestResidual, restartResidual;
  private int rejections, stepsWithoutProgress;
  private int[] plateau = {};

  private SparseFit(
      Run run, SparseVectorFunction function, Bounds bounds, boolean damped, double[] start) {
    this.run = run;
    this.function = function;
    this.bounds = bounds;
    this.damped = damped;
    subproblem = new SparseSubproblem(run, function.size(), start.length);
    run.countEvaluation();
    SparseLinearization at = new SparseLinearization(function, bounds, bounds.clamp(start));
    steps = new SparseSteps(run, function, bounds, subproblem, damped, at);
    lowestResidual = at.residualNorm;
    restartResidual = at.residualNorm;
    faded = new FadedParameters(start.length);
    faded.visit(at);
  }

  static boolean isLarge(int rows, int parameters) {
    return parameters > MAX_DENSE_PARAMETERS || (long) rows * parameters > MAX_DENSE_ENTRIES;
  }

  static Estimate solve(
      Run run, SparseVectorFunction function, Bounds bounds, String id, double[] start) {
    if (bounds.isEmpty()) {
      Result refused =
          run.drive(id, "relativeOffset", new EarlyTermination(Status.INFEASIBLE, start));
      return new Estimate(refused, bounds, new int[0], function.size(), 0, Double.NaN);
    }
    // A function may check the point's size here and not in its Jacobian.
    run.countEvaluation();
    function.evaluate(bounds.clamp(start), new double[function.size()]);
    SparseFit fit = new SparseFit(run, function, bounds, id.equals("levenberg-marquardt"), start);
    return fit.describe(run.drive(id, "relativeOffset", fit));
  }

  @Override
  public Optional<Status> step() {
    boolean accepted = steps.step();
    SparseLinearization at = steps.here;
    faded.visit(at);
    rejections = accepted ? 0 : rejections + 1;
    boolean progress = isBelow(at, lowestResidual) || !steps.stagnant;
    stepsWithoutProgress = progress ? 0 : stepsWithoutProgress + 1;
    lowestResidual = Math.min(lowestResidual, at.residualNorm);
    if (accepted && steps.amplification > FLAT_VALLEY) {
      valleyResidual = at.residualNorm;
    }
    if (at.exact) {
      return Optional.empty();
    }
    measure = relativeOffset(at);
    if (measure <= run.tolerance()) {
      return confirm(at);
    }
    if (subproblem.exhausted >= MAX_EXHAUSTED_SOLVES) {
      return Optional.of(Status.STALLED);
    }
    boolean stalled =
        rejections > FitSteps.MAX_REJECTIONS
            || stepsWithoutProgress > FitSteps.MAX_STEPS_WITHOUT_PROGRESS;
    return stalled ? recover(at) : Optional.empty();
  }

  /**
   * Steps only approach a singular solution at zero, so that point is tried first. Failing that, a
   * new radius or damping may help, unless the last one brought nothing.
   */
  private Optional<Status> recover(SparseLinearization at) {
    Optional<SparseLinearization> lower =
        new SparseProbes(run, function, bounds, at)
            .lowerAtZero(faded.vanishing(at))
            .or(() -> Optional.of(at).filter(p -> isBelow(p, restartResidual)));
    if (lower.isPresent()) {
      return restartFrom(lower.get());
    }
    plateau = faded.insensitive(at);
    return run.interruption().or(() -> Optional.of(Status.STALLED));
  }

  private static boolean isBelow(SparseLinearization at, double residualNorm) {
    return at.residualNorm < residualNorm * (1 - at.rounding);
  }

  private Optional<Status> restartFrom(SparseLinearization lower) {
    steps = new SparseSteps(run, function, bounds, subproblem, damped, lower);
    restartResidual = lower.residualNorm;
    rejections = 0;
    stepsWithoutProgress = 0;
    return Optional.empty();
  }

  /** Once accurate steps stop helping, an offset that rounding explains counts as 0. */
  private double relativeOffset(SparseLinearization at) {
    double angleError = FitSteps.ANGLE_ERROR_FACTOR * function.derivativeError();
    double cosine = Dense.largest(at.cosines());
    if (cosine > Math.max(run.tolerance(), at.rounding + angleError)) {
      return cosine;
    }
    steps.demandAccuracy();
    boolean atNoise = steps.stagnant && steps.accurate;
    if (atNoise && at.rounding >= 1) {
      return 0;
    }
    if (!atNoise && cosine > run.tolerance()) {
      return cosine;
    }
    double enough = Math.max(run.tolerance(), atNoise ? at.rounding + FitSteps.MAX_ANGLE_ERROR : 0);
    double[] units = at.unitScales();
    SparseSubproblem.Goal goal = new SparseSubproblem.Goal(0, Double.POSITIVE_INFINITY, 2 * enough);
    double[] step = subproblem.solve(at, at.free, units, at.direction, 0, goal);
    if (!subproblem.finished()) {
      return Double.POSITIVE_INFINITY;
    }
    double offset = Dense.norm(at.times(Dense.over(step, units)));
    double condition = Math.max(1, Dense.norm(step) / offset);
    double noise = at.rounding + Math.min(FitSteps.MAX_ANGLE_ERROR, angleError * condition);
    return atNoise && offset <= noise ? 0 : offset;
  }

  /** Accepts a stationary point, goes on from a lower one, or gives up on a plateau. */
  private Optional<Status> confirm(SparseLinearization at) {
    if (at.rounding >= 1) {
      return Optional.empty();
    }
    double offset = measure;
    measure = Double.POSITIVE_INFINITY;
    SparseProbes probes = new SparseProbes(run, function, bounds, at);
    Optional<SparseLinearization> lower = probes.lowerPoint(faded);
    if (lower.isPresent()) {
      return restartFrom(lower.get());
    }
    if (run.interruption().isPresent()) {
      return run.interruption();
    }
    plateau = probes.plateau;
    if (plateau.length > 0 || at.residualNorm > MAX_RESIDUAL_AFTER_RECOVERY * valleyResidual) {
      return Optional.of(Status.STALLED);
    }
    measure = offset;
    return Optional.empty();
  }

  private Estimate describe(Result result) {
    List<String> notes = new ArrayList<>(result.notes());
    SparseLinearization at = steps.here;
    int rows = function.size(), n = at.x.length;
    boolean affordable = n <= MAX_COVARIANCE_PARAMETERS && (long) rows * n <= MAX_DENSE_ENTRIES;
    if (!affordable) {
      notes.add("A sparse fit this large does not compute standard errors or the Jacobian's rank.");
    }
    if (!result.converged() && subproblem.exhausted > 0) {
      notes.add("LSQR ran out of iterations, as the Jacobian is too ill-conditioned for it.");
    }
    Result noted = new Result(result.point(), result.summary(), notes);
    if (affordable) {
      return new Estimate(noted, denseLater(at.x), bounds, plateau, rows, 2 * at.cost());
    }
    int sensitive = (int) Arrays.stream(at.columnNorms).filter(norm -> norm > 0).count();
    return new Estimate(noted, bounds, plateau, rows, Math.min(rows, sensitive), 2 * at.cost());
  }

  /** Takes the sparse Jacobian now, so that the function is never called after the solve. */
  private Supplier<Linearization> denseLater(double[] x) {
    double[] residuals = new double[function.size()];
    SparseMatrix jacobian = function.jacobian(x, residuals);
    ArrayKernels kernels = ArrayKernels.of(run.backend());
    int[] fixed = Estimate.fixedBy(bounds);
    return () -> {
      double[][] columns = new double[x.length][residuals.length];
      for (int j = 0; j < x.length; j++) {
        jacobian.copyColumn(j, columns[j]);
      }
      Arrays.stream(fixed).forEach(j -> Arrays.fill(columns[j], 0));
      Linearization at =
          new Linearization(x, new Jacobian(residuals, columns).factorWith(kernels, residuals));
      // Errors ignore a bound that is merely reached. This only seeks the inverse that spares an
      // SVD.
      if (at.isFinite() && fixed.length == 0) {
        Bounds box = Bounds.none(x.length);
        at.restrict(box.lower(), box.upper());
      }
      return at;
    };
  }

  @Override
  public double objective() {
    return steps.here.cost();
  }

  @Override
  public double optimality() {
    return !steps.here.isFinite() ? Double.NaN : steps.here.exact ? 0 : measure;
  }

  @Override
  public double[] point() {
    return steps.here.x;
  }
}
