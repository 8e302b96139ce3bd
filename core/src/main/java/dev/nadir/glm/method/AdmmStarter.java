package dev.nadir.glm.method;

import dev.nadir.constrained.Admm;
import dev.nadir.constrained.Block;
import dev.nadir.constrained.Blocks;
import dev.nadir.constrained.internal.QuadraticBlock;
import dev.nadir.constrained.internal.Scaling;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.LinearMap;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import org.jspecify.annotations.Nullable;

/** Splits a fit into its loss and its penalty. The loss's factor serves a whole path. */
public final class AdmmStarter implements GradientMethod.Starter {
  private static final int MAX_FACTORED = 2000;

  private Block.@Nullable OnBackend lossBlock;

  private AdmmStarter() {}

  static MethodFactory factory() {
    return new GradientMethod.Factory(AdmmStarter::new);
  }

  /** Factors the smaller side if that is small enough, and else uses conjugate gradients. */
  public static Block.OnBackend lossBlock(StandardizedLoss loss, LinearMap coupling) {
    StandardizedMap data = new StandardizedMap(loss);
    int factored =
        coupling instanceof Scaling ? Math.min(data.rows(), data.columns()) : data.columns();
    double curvature = loss.problem.family.curvatureBound();
    return new QuadraticBlock(
        loss.oracle.memory, loss, data, curvature, coupling, factored > MAX_FACTORED);
  }

  @Override
  public Iteration begin(
      Run run, Workspace memory, StandardizedLoss loss, double lambda, double[] start) {
    Block.OnBackend block =
        lossBlock == null ? lossBlock(loss, new Scaling(start.length, 1)) : lossBlock;
    lossBlock = block;
    // The penalty comes first, so that the point is the sparse one of the two.
    return Admm.defaults()
        .begin(
            run,
            memory,
            Blocks.prox(loss.penalty(lambda), -1),
            (own, size) -> block,
            new double[start.length]);
  }
}
