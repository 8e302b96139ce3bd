package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.ConjugateGradient;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;

/**
 * Newton's direction for the members of a working set that are neither zero nor on a bound, by
 * conjugate gradients on their columns, preconditioned with the diagonal.
 */
final class SupportNewtonCg implements AutoCloseable {
  /** Centring comes first, or the columns' means would cost twice their digits. */
  private static final Fused CENTRE_AND_WEIGHT =
      Fused.define(
          f -> {
            Term z = f.vector(), weight = f.vector();
            f.store(z, z.minus(f.parameter()).times(weight));
          });

  private final Run run;
  private final WorkingSet set;
  private final SetPenalty penalty;
  private final double[] values, centres;
  private final double lambda;
  private final int[] free;
  private final Workspace memory;
  private final Matrix matrix;
  private final Vector onColumns, onRows;

  SupportNewtonCg(
      Run run,
      LossOracle oracle,
      WorkingSet set,
      SetPenalty penalty,
      double[] values,
      double lambda) {
    this.run = run;
    this.set = set;
    this.penalty = penalty;
    this.values = values;
    this.lambda = lambda;
    int[] positions = new int[values.length];
    int count = 0;
    for (int k = 0; k < values.length; k++) {
      positions[count] = k;
      count += oracle.problem.net.isInterior(set.columns[k], values[k]) ? 1 : 0;
    }
    free = Arrays.copyOf(positions, count);
    int[] columns = Indices.pick(set.columns, free);
    centres = Dense.pick(set.centres, columns);
    memory = new Workspace(oracle.memory.backend());
    matrix = oracle.matrix.select(columns);
    onColumns = memory.vector(count);
    onRows = memory.vector(matrix.rows());
  }

  /**
   * Returns a direction of descent, with an entry per member, that leaves the share {@code forcing}
   * of the gradient or has taken {@code maxSteps}.
   *
   * @param residuals the model's at the values
   * @param diagonal of the loss's Hessian, by member
   */
  double[] direction(double[] residuals, double[] diagonal, double forcing, int maxSteps) {
    onRows.write(residuals);
    double[] descent =
        Dense.plus(correlations(), -1, Dense.pick(penalty.slopes(values, lambda), free));
    double[] weights =
        Dense.pick(Dense.plus(diagonal, 1, penalty.curvatures(values, lambda)), free);
    Backend host = memory.backend().host();
    ConjugateGradient cg =
        new ConjugateGradient(
            new Workspace(host),
            free.length,
            (v, out) -> out.write(hessianTimes(v.read())),
            (r, out) -> out.write(Dense.over(r.read(), weights)));
    cg.start(host.borrow(descent));
    double target = forcing * forcing * cg.residualProduct();
    for (int step = 0;
        step < maxSteps && cg.residualProduct() > target && run.interruption().isEmpty();
        step++) {
      double curvature = cg.curvature();
      if (!(curvature > 0)) {
        break;
      }
      cg.advance(curvature);
    }
    return byMember(cg.x.read());
  }

  private double[] byMember(double[] v) {
    double[] all = new double[values.length];
    Dense.place(v, free, all);
    return all;
  }

  private double[] hessianTimes(double[] v) {
    onColumns.write(v);
    matrix.multiply(onColumns, onRows);
    CENTRE_AND_WEIGHT.on(onRows, set.curvatures).run(Dense.dot(centres, v));
    double[] product = correlations();
    Dense.add(product, 1, Dense.pick(penalty.hessianTimes(values, byMember(v), lambda), free));
    return product;
  }

  /** Returns the centred columns' products with the vector on the rows. */
  private double[] correlations() {
    matrix.multiplyTransposed(onRows, onColumns);
    return Dense.plus(onColumns.read(), -onRows.sum(), centres);
  }

  @Override
  public void close() {
    matrix.close();
    memory.close();
  }
}
