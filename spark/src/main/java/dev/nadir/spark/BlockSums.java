package dev.nadir.spark;

import dev.nadir.glm.Coefficients;
import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.LossDual;
import dev.nadir.glm.family.Response;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The sums over rows that the executors compute, weighted and in the units of the data. */
final class BlockSums implements Serializable {
  private static final long serialVersionUID = 1;

  private final String familyId;

  /** What {@link Family#centred} removes from the targets. */
  private final double shift;

  BlockSums(Family family, double shift) {
    familyId = family.id();
    this.shift = shift;
  }

  /** The gradient, whole or over the rows of each sign of the residual in turn, and the loss. */
  Cluster.Sums lossAndGradients(int size, int sides) {
    return new Cluster.Sums(
        sides * size + 1,
        (block, coefficients, memory, sums) -> {
          Datafit datafit = datafit(block, memory);
          Matrix matrix = memory.matrix(block.matrix);
          Vector gradient = memory.vector(size);
          Optional<Observations> observations = datafit.observations();

          if (observations.isPresent() && (sides == 1 || holdsOneClass(block))) {
            Scalar loss = memory.scalar();
            matrix.loss(observations.get(), memory.vector(coefficients), gradient, loss);
            int side = side(family().recession(block.targets[0]), sides);
            System.arraycopy(gradient.read(), 0, sums, side * size, size);
            sums[sides * size] = loss.get();
            return;
          }
          sums[sides * size] = evaluate(datafit, matrix, coefficients, memory);
          double[] residuals = datafit.residuals().toArray();
          double[] slopes = new double[residuals.length];
          for (int side = 0; side < sides; side++) {
            for (int i = 0; i < slopes.length; i++) {
              slopes[i] = side(residuals[i], sides) == side ? -residuals[i] : 0;
            }
            matrix.multiplyTransposed(memory.vector(slopes), gradient);
            System.arraycopy(gradient.read(), 0, sums, side * size, size);
          }
        });
  }

  /** The loss, the residuals and the curvatures, where the only coefficient is the intercept. */
  Cluster.Sums alongIntercept() {
    return new Cluster.Sums(
        3,
        (block, intercept, memory, sums) -> {
          Datafit datafit = datafit(block, memory);
          Vector curvatures = memory.vector(block.targets.length);
          sums[0] = datafit.evaluate(memory.vector(block.targets.length), intercept[0]);
          sums[1] = datafit.residuals().sum();
          datafit.curvatures(curvatures);
          sums[2] = curvatures.sum();
        });
  }

  /** The loss of one linear predictor for all rows, whatever their offsets. */
  Cluster.Sums lossOfConstant() {
    return new Cluster.Sums(
        1,
        (block, constant, memory, sums) -> {
          Response bare = new Response(block.targets, block.weights, null, false);
          sums[0] =
              family().datafit(bare, memory).evaluate(memory.vector(bare.rows()), constant[0]);
        });
  }

  /** The last rows of the lower triangle of the loss's Hessian over centred columns. */
  Cluster.Sums hessianRows(int[] columns, double[] centres, int from) {
    int count = columns.length - from;
    return new Cluster.Sums(
        count * from + count * (count + 1) / 2,
        (block, coefficients, memory, sums) -> {
          Matrix matrix = memory.matrix(block.matrix);
          Vector weights = curvatures(datafit(block, memory), matrix, coefficients, memory);
          Matrix chosen = matrix.select(columns);
          int[] added = IntStream.range(from, columns.length).toArray();
          double[] withOld = new double[count * from];
          double[] withAdded = new double[count * count];
          if (from > 0) {
            chosen.gram(added, Indices.upTo(from), weights, centres, withOld);
          }
          chosen.gram(added, added, weights, centres, withAdded);
          for (int a = 0, at = 0; a < count; at += from + a + 1, a++) {
            System.arraycopy(withOld, a * from, sums, at, from);
            System.arraycopy(withAdded, a * count, sums, at + from, a + 1);
          }
        });
  }

  /** The loss's dual at each scale of residuals that are shrunk by side. Not for a quadratic. */
  Cluster.Sums lossDuals(double[] shrinkBySide, double[] scales) {
    return new Cluster.Sums(
        scales.length,
        (block, coefficients, memory, sums) -> {
          Datafit datafit = datafit(block, memory);
          evaluate(datafit, memory.matrix(block.matrix), coefficients, memory);
          double[] theta = datafit.residuals().toArray();
          Arrays.setAll(theta, i -> theta[i] * shrinkBySide[side(theta[i], shrinkBySide.length)]);
          datafit.chooseSubgradient(theta);
          datafit.dualPoint();
          LossDual dual = datafit.dual(Double.NaN); // Only a quadratic reads the argument.
          Arrays.setAll(sums, s -> dual.at(scales[s]));
        });
  }

  /** If so, its residuals have one sign. Proportions are of neither class. */
  private boolean holdsOneClass(RowBlock block) {
    Family family = family();
    return family.hasClasses()
        && Arrays.stream(block.targets).allMatch(y -> family.recession(y) != 0);
  }

  private static int side(double residual, int sides) {
    return residual > 0 ? sides - 1 : 0;
  }

  private Family family() {
    return Families.byId(familyId);
  }

  /** It has no intercept, so that it does not balance the residuals within one block. */
  private Datafit datafit(RowBlock block, Workspace memory) {
    Family family = family();
    Response response = new Response(block.targets, block.weights, block.offsets, false);
    return family.datafit(family.centred(response, shift), memory);
  }

  private Vector curvatures(
      Datafit datafit, Matrix matrix, double[] coefficients, Workspace memory) {
    if (family().shape() == Family.Shape.QUADRATIC) {
      return datafit.weights();
    }
    evaluate(datafit, matrix, coefficients, memory);
    Vector curvatures = memory.vector(matrix.rows());
    datafit.curvatures(curvatures);
    return curvatures;
  }

  private static double evaluate(
      Datafit datafit, Matrix matrix, double[] coefficients, Workspace memory) {
    Coefficients support = new Coefficients(Indices.upTo(coefficients.length), coefficients, 0);
    Vector products = memory.vector(matrix.rows());
    matrix.select(support.columns).multiply(memory.vector(support.values), products);
    return datafit.evaluate(products, 0);
  }
}
