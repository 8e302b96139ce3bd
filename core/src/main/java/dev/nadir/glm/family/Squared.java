package dev.nadir.glm.family;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Optional;

/** Least squares: (z − y)²/2. */
final class Squared extends LocationFamily {
  Squared() {
    super(Loss.SQUARED);
  }

  @Override
  public String id() {
    return "squared";
  }

  @Override
  public Shape shape() {
    return Shape.QUADRATIC;
  }

  @Override
  Term curvature(Term z, Term y, Term width) {
    return ONE;
  }

  @Override
  Term conjugate(Term u, Term y) {
    return u.times(y.plus(u.times(HALF)));
  }

  @Override
  double location(Response response) {
    return response.meanTarget();
  }

  @Override
  public Datafit datafit(Response response, Workspace memory) {
    return new RowDatafit(this, response, memory) {
      @Override
      public void curvatures(Vector out) {
        out.copyFrom(weights);
      }

      /** Every slope is possible, so centring is too. */
      @Override
      void balance() {
        dualPoint.setCombination(1, residuals, -imbalance(), weights);
      }

      @Override
      public LossDual dual(double explained) {
        return QuadraticDual.of(loss.get(), imbalance(), explained);
      }
    };
  }

  @Override
  public Optional<Information> information(Response response, double[] z, Backend host) {
    return information(response, z, mean -> 1, mean -> 1);
  }
}
