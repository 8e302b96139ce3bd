package dev.nadir.glm.family;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.internal.LossTerms;
import java.util.Optional;

/** A family that takes its value and slope from a loss that backends have a kernel for. */
abstract class KernelFamily extends RowFamily {
  final Loss loss;

  KernelFamily(Loss loss) {
    this.loss = loss;
  }

  abstract Term curvature(Term z, Term y, Term width);

  @Override
  final Derivatives at(Term z, Term y, Term width) {
    LossTerms terms = LossTerms.of(loss.kind(), z, y, width);
    return new Derivatives(terms.value(), terms.slope(), curvature(z, y, width));
  }

  @Override
  public final double parameter() {
    return loss.width();
  }

  @Override
  public final double curvatureBound() {
    return loss.largestCurvature();
  }

  @Override
  public final Optional<Loss> kernel() {
    return Optional.of(loss);
  }
}
