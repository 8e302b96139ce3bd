package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.CurveRequest;
import dev.nadir.internal.Require;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The options of fits that make residuals small.
 *
 * <p>For squared and Huber loss the tolerance (default 1e-12) applies to {@code relativeOffset}:
 * the fraction of the residual vector's length that a change of the parameters could still remove.
 * Once steps stop helping, an offset that rounding explains counts as 0.
 *
 * @param <S> the concrete solver
 */
public abstract class ResidualSolver<S extends ResidualSolver<S>> extends Solver<S> {
  /** The default tolerance of the l1 and maximum norms. */
  private static final double NORM_TOLERANCE = 1e-6;

  /** A dense method holds at least four matrices as large as the Jacobian. */
  private static final double DENSE_BYTES_PER_ENTRY = 4 * Double.BYTES;

  /** The ids that {@link #solver} accepts beside {@code auto}; the last three fit other losses. */
  public static final List<String> SOLVERS =
      List.of(
          "nls-trust-region",
          "levenberg-marquardt",
          "variable-projection",
          "gauss-newton",
          "nls-dogleg",
          "large-residual-qn",
          "secant-lm",
          "secant-dogleg",
          "huber-nonlinear",
          "l1-fit",
          "linf-fit");

  private static final List<String> OTHER_LOSSES =
      SOLVERS.subList(SOLVERS.size() - 3, SOLVERS.size());

  String solver = "auto";

  /** The one method that fits the loss, or empty for the squared loss. */
  String lossMethod = "";

  double width;
  boolean searching = true;
  @Nullable Bounds bounds;

  /** Sets a tolerance of 1e-12 and at most 10000 iterations. */
  protected ResidualSolver() {
    super(1e-12, 10_000);
  }

  /**
   * Chooses the method. For squared loss {@code auto} is the trust region; if that is slow, fails
   * or loses rank, a second method tries from the start, and the better fit is returned.
   */
  public final S solver(String id) {
    if (!id.equals("auto") && !SOLVERS.contains(id)) {
      throw new IllegalArgumentException(
          "solver must be auto, " + String.join(", ", SOLVERS) + ", but is '" + id + "'");
    }
    return changed(copy -> copy.solver = id);
  }

  /** Sets whether {@code gauss-newton} shortens its steps, as by default, or takes them whole. */
  public final S lineSearch(boolean searching) {
    return changed(copy -> copy.searching = searching);
  }

  /** Keeps the parameters within bounds; the function is never called outside them. */
  public final S bounds(Bounds bounds) {
    return changed(copy -> copy.bounds = bounds);
  }

  /** Minimises the Huber loss: r²/2 up to the width, and linear beyond. */
  public final S huber(double width) {
    Require.positive("width", width);
    return changed(copy -> copy.width = width).changed(copy -> copy.lossMethod = "huber-nonlinear");
  }

  /**
   * Minimises Σ|r|. This also sets the tolerance to 1e-6; it applies to {@code relativeDecrease},
   * the fraction of the objective that the linearised residuals could lose nearby.
   */
  public final S absolute() {
    return changed(copy -> copy.lossMethod = "l1-fit").tolerance(NORM_TOLERANCE);
  }

  /** As {@link #absolute()}, for the largest |r|. */
  public final S largest() {
    return changed(copy -> copy.lossMethod = "linf-fit").tolerance(NORM_TOLERANCE);
  }

  final S changed(Consumer<ResidualSolver<S>> change) {
    return with(change);
  }

  /**
   * Fits within a run.
   *
   * @param linear gives the places of parameters in which the residuals are jointly linear
   */
  protected final Estimate fit(
      Run run, VectorFunction function, Supplier<int[]> linear, double[] start) {
    return linear instanceof CurveRequest curve
        ? new SearchingFit(this, run, function, curve).solve(start)
        : fitFromStart(run, function, linear, start);
  }

  /** Fits from a start that has a value for every parameter. */
  final Estimate fitFromStart(
      Run run, VectorFunction function, Supplier<int[]> linear, double[] start) {
    Require.atLeast("the number of residuals", function.size(), 1);
    Bounds box = bounds == null ? Bounds.none(start.length) : bounds;
    Require.sameSize("start", Require.finite("start", start).length, box.dimension());
    boolean automatic = solver.equals("auto");
    if (!automatic
        && !(lossMethod.isEmpty() ? !OTHER_LOSSES.contains(solver) : solver.equals(lossMethod))) {
      throw new IllegalArgumentException(
          solver
              + " does not fit this loss; use "
              + (lossMethod.isEmpty() ? SOLVERS.get(0) : lossMethod));
    }
    String id = !automatic ? solver : lossMethod.isEmpty() ? SOLVERS.get(0) : lossMethod;
    if (function instanceof SparseVectorFunction sparse
        && SparseFit.isLarge(function.size(), start.length)) {
      if (SparseFit.IDS.contains(id)) {
        return SparseFit.solve(run, sparse, box, id, start);
      }
      Require.heap(
          DENSE_BYTES_PER_ENTRY * start.length * Math.max(function.size(), start.length),
          "unlike "
              + String.join(" and ", SparseFit.IDS)
              + " with the squared loss, "
              + id
              + " needs a dense Jacobian, which");
    }
    return new ResidualFit(this, run, function, box, linear, start).solve(id, automatic);
  }
}
