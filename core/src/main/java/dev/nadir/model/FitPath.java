package dev.nadir.model;

import dev.nadir.glm.Statuses;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Summary;
import java.util.List;

/** Fits at decreasing lambdas. A time limit or cancellation ends the list early. */
public final class FitPath implements Solution {
  private final List<Fit> fits;

  FitPath(List<Fit> fits) {
    this.fits = List.copyOf(fits);
  }

  /** Returns the fits, largest lambda first; never empty. */
  public List<Fit> fits() {
    return fits;
  }

  /** Returns the fit at the smallest lambda reached. */
  public Fit last() {
    return fits.get(fits.size() - 1);
  }

  /** Returns the last fit's summary with the total iterations; converged only if every fit is. */
  @Override
  public Summary summary() {
    int iterations = 0;
    for (Fit fit : fits) {
      iterations += fit.iterations();
    }
    Summary last = last().summary();
    return new Summary(
        Statuses.worst(fits),
        last.objective(),
        last.measure(),
        last.optimality(),
        iterations,
        last.evaluations(),
        last.elapsed(),
        last.solver(),
        last.backend());
  }

  @Override
  public List<String> notes() {
    return last().notes();
  }

  @Override
  public String toString() {
    return "FitPath["
        + fits.size()
        + " lambdas from "
        + Fit.brief(fits.get(0).lambda())
        + "; last: "
        + last().describe()
        + "; "
        + Fit.ending(this)
        + "]";
  }
}
