package dev.nadir.secondorder;

import dev.nadir.internal.Require;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.ConjugateGradient;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves A·x = b for a positive definite A by conjugate gradients, which minimise xᵀAx/2 − bᵀx. The
 * tolerance (default 1e-10) applies to {@code relativeResidual}, ‖b − A·x‖/‖b‖, which is recomputed
 * before it is trusted. A direction without positive curvature ends the run as unbounded.
 *
 * <p>Source: Lu, <i>Practical Topics in Optimization</i>, section 6.4, after Hestenes and Stiefel
 * (1952).
 */
public final class LinearCg extends Solver<LinearCg> {
  /** Below this the updated residual is recomputed, however small the tolerance. */
  private static final double MIN_UPDATED_RESIDUAL = 0x1p-56;

  /** A symmetric linear map. */
  @FunctionalInterface
  public interface Operator {
    /** Writes the image of {@code in}. */
    void apply(Vector in, Vector out);

    /** Returns the preconditioner that divides by a matrix's diagonal. */
    static Operator inverseDiagonal(double[] diagonal) {
      double[] kept = Arrays.stream(diagonal).map(d -> Require.positive("diagonal", d)).toArray();
      return (in, out) -> out.write(Dense.over(in.read(), kept));
    }

    /** Returns the preconditioner that solves with a positive definite matrix, by Cholesky. */
    static Operator inverse(double[][] matrix) {
      Cholesky factor = Cholesky.require("matrix", matrix);
      return (in, out) -> out.write(factor.solve(in.read()));
    }
  }

  private @Nullable Operator preconditioner;
  private double @Nullable [][] directions;

  private LinearCg() {
    super(1e-10, 100_000);
  }

  /** Returns the method without a preconditioner. */
  public static LinearCg defaults() {
    return new LinearCg();
  }

  /** Sets the map that applies M⁻¹, for a positive definite M that resembles A. */
  public LinearCg preconditioner(Operator inverse) {
    return with(copy -> copy.preconditioner = inverse);
  }

  /** Takes exact steps along these directions in turn; if A-conjugate, each is needed once. */
  public LinearCg directions(double[][] directions) {
    Require.atLeast("the number of directions", directions.length, 1);
    return with(
        copy -> copy.directions = Dense.checked("directions", directions, directions[0].length));
  }

  /** Solves with a symmetric matrix on the backend's kernels. */
  public Result solve(DataMatrix a, double[] b, double[] start) {
    Require.that(
        a.rows() == a.columns() && a.rows() == b.length, "a must be square, and as long as b");
    return Run.solve(
        this,
        Work.iterating(a.storedEntries()),
        run -> drive(run, run.workspace().matrix(a)::multiplyTransposed, b, start));
  }

  /** Solves with a matrix that is known by its products. */
  public Result solve(Operator a, double[] b, double[] start) {
    try (Run run = Run.start(this, b.length)) {
      return drive(run, a, b, start);
    }
  }

  private Result drive(Run run, Operator a, double[] b, double[] start) {
    Require.sameSize("start", Require.finite("start", start).length, Require.finite("b", b).length);
    String id =
        directions != null ? "conjugate-directions" : preconditioner != null ? "pcg" : "cg-linear";
    return run.drive(id, "relativeResidual", new Steps(run, a, b, start));
  }

  private final class Steps implements Iteration {
    private final Run run;
    private final ConjugateGradient cg;
    private final Vector b;
    private final double size;
    private double residual, verified = Double.POSITIVE_INFINITY;
    private int taken;

    Steps(Run run, Operator a, double[] target, double[] start) {
      this.run = run;
      Workspace memory = run.workspace();
      cg =
          preconditioner == null
              ? new ConjugateGradient(memory, start.length, a::apply)
              : new ConjugateGradient(memory, start.length, a::apply, preconditioner::apply);
      b = memory.vector(target);
      cg.x.write(start);
      cg.restart(b);
      size = b.norm2() > 0 ? b.norm2() : Math.max(Double.MIN_NORMAL, cg.residual.norm2());
      residual = cg.residual.norm2() / size;
    }

    @Override
    public Optional<Status> step() {
      if (directions != null) {
        cg.direction.write(directions[taken++ % directions.length]);
      }
      double curvature = cg.curvature();
      run.countEvaluation();
      if (!(curvature > 0)) {
        return Optional.of(Double.isNaN(curvature) ? Status.NON_FINITE : Status.UNBOUNDED);
      }
      if (directions == null) {
        cg.advance(curvature);
      } else {
        cg.move(cg.residual.dot(cg.direction) / curvature);
      }
      residual = cg.residual.norm2() / size;
      if (residual > Math.max(run.tolerance(), MIN_UPDATED_RESIDUAL)) {
        return Optional.empty();
      }
      // The updated residual keeps falling after the true one has stopped.
      double before = verified;
      cg.restart(b);
      residual = cg.residual.norm2() / size;
      verified = residual;
      return verified < before / 2 ? Optional.empty() : Optional.of(Status.STALLED);
    }

    @Override
    public double objective() {
      return -(cg.x.dot(b) + cg.x.dot(cg.residual)) / 2;
    }

    @Override
    public double optimality() {
      return residual;
    }

    @Override
    public double[] point() {
      return cg.x.read();
    }
  }
}
