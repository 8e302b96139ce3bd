package dev.nadir.leastsquares;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.internal.Require;
import dev.nadir.kernel.ColumnSummary;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Optional;

/**
 * Minimises (‖A·x − b‖² + lambda·‖x‖²)/2 by LSQR (Paige and Saunders, 1982), from products with A
 * on the backend's kernels. Of many minimisers it finds the shortest. The tolerance (default 1e-10)
 * applies to {@code relativeGradient}, the gradient's norm over that at zero, which is recomputed
 * before it is trusted. It must also hold with every column scaled to unit length, so that a column
 * in small units is not overlooked.
 */
public final class Lsqr extends Solver<Lsqr> {
  /** The run has stalled once the recurrence's gradient is this fraction of the true one. */
  private static final double STALL_RATIO = 1e-3;

  private double lambda;

  private Lsqr() {
    super(1e-10, 100_000);
  }

  /** Returns the method without a penalty. */
  public static Lsqr defaults() {
    return new Lsqr();
  }

  /** Sets the ridge penalty. */
  public Lsqr ridge(double lambda) {
    return with(copy -> copy.lambda = Require.nonNegative("lambda", lambda));
  }

  /** Solves for a dense or sparse matrix. */
  public Result solve(DataMatrix a, double[] b) {
    Require.sameSize("b", Require.finite("b", b).length, a.rows());
    return Run.solve(
        this,
        Work.iterating(a.storedEntries()),
        run -> run.drive("lsqr", "relativeGradient", new Steps(run, a, b)));
  }

  private final class Steps implements Iteration {
    private final Run run;
    private final Matrix a;
    private final Vector b, image, x, transposedImage;
    private final LsqrRecurrence recurrence;
    private final double[] columnNorms;
    private final double firstGradient, firstScaledGradient;
    private double gradient, scaledGradient;

    Steps(Run run, DataMatrix data, double[] target) {
      this.run = run;
      Workspace memory = run.workspace();
      a = memory.matrix(data);
      columnNorms = columnNorms(data);
      b = memory.vector(target);
      image = memory.vector(a.rows());
      transposedImage = memory.vector(a.columns());
      recurrence =
          new LsqrRecurrence(memory, a.rows(), a.columns(), a::multiply, a::multiplyTransposed);
      recurrence.start(target, lambda);
      x = recurrence.x;
      firstGradient = recurrence.gradientNorm();
      gradient = firstGradient;
      firstScaledGradient = firstGradient * scaledNorm(recurrence.gradientDirection());
    }

    /** Includes the ridge's rows; a column of zeros counts as 1. */
    private double[] columnNorms(DataMatrix data) {
      double[] norms = Dense.filled(data.columns(), 1);
      if (data.rows() > 0) {
        ColumnSummary summary = ColumnSummary.of(run.backend(), data, Dense.filled(data.rows(), 1));
        Arrays.setAll(
            norms,
            j -> {
              double squares =
                  data.rows() * (summary.variance(j) + Math.pow(summary.mean(j), 2)) + lambda;
              return squares > 0 ? Math.sqrt(squares) : 1;
            });
      }
      return norms;
    }

    private double scaledNorm(Vector slopes) {
      return Dense.norm(Dense.over(slopes.toArray(), columnNorms));
    }

    @Override
    public Optional<Status> step() {
      recurrence.step();
      run.countEvaluation();
      double estimate = recurrence.gradientNorm();
      scaledGradient = 0;
      gradient =
          estimate <= Math.max(run.tolerance(), EPSILON) * firstGradient
              ? trueGradient()
              : estimate;
      return estimate < STALL_RATIO * gradient ? Optional.of(Status.STALLED) : Optional.empty();
    }

    private double trueGradient() {
      a.multiply(x, image);
      image.addScaled(-1, b);
      a.multiplyTransposed(image, transposedImage);
      transposedImage.addScaled(lambda, x);
      scaledGradient = scaledNorm(transposedImage);
      return transposedImage.norm2();
    }

    @Override
    public double objective() {
      return recurrence.objective();
    }

    @Override
    public double optimality() {
      return gradient == 0
          ? 0
          : Math.max(gradient / firstGradient, scaledGradient / firstScaledGradient);
    }

    @Override
    public double[] point() {
      return x.read();
    }
  }
}
