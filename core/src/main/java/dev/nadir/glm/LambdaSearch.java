package dev.nadir.glm;

import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the lambdas that cross-validation scores. It starts from a geometric grid, and continues
 * below it until the held-out loss has clearly passed its minimum or the penalty no longer matters.
 *
 * <p>A flat held-out loss shows neither. What tells is the training loss: a smaller lambda gains no
 * more on held-out rows than on the training rows. So the path on all the data runs ahead, and the
 * folds follow only where it gains more than the held-out loss has already risen.
 */
public final class LambdaSearch {
  /** Ten lambdas per decade below the grid. */
  private static final double STEP = Math.pow(10, -0.1);

  /** Many folds restart for each batch of lambdas, so batches double from this length. */
  private static final int FIRST_BATCH = 5;

  /** A change of loss that does not matter, as a share of the least held-out loss. */
  private static final double NEGLIGIBLE = 1e-4;

  /** A last step that lowers the held-out loss by this share is followed in any case. */
  private static final double STILL_FALLING = 0.01;

  /** A minimum is clearly passed once the loss has risen by this share and so many errors. */
  private static final double CLEAR_RISE = 0.05, CLEAR_ERRORS = 2;

  private static final int LARGE_SUPPORT = 300;

  private final PathSolver whole;
  private final Folds folds;
  private final boolean fixedRange;
  private final List<ScoredFit> scored = new ArrayList<>();

  /** Where the path on all the data stands; it may be past the last fit that was scored. */
  private Fitted front;

  private Status status;

  /** Searches from a decreasing grid; with a {@code fixedRange}, on that alone. */
  public LambdaSearch(PathSolver whole, Folds folds, double[] grid, boolean fixedRange) {
    this.whole = whole;
    this.folds = folds;
    this.fixedRange = fixedRange;
    scored.addAll(folds.trace(grid));
    front = scored.get(scored.size() - 1).fit();
    status = folds.status();
    for (int batch = FIRST_BATCH; !fixedRange && !isOver(); batch *= 2) {
      List<Fitted> below = isStillFalling() ? next(batch) : nextWithGain(batch);
      status = Statuses.interrupted(front.status()) ? front.status() : status;
      if (below.isEmpty() || Statuses.interrupted(status)) {
        break;
      }
      score(below);
    }
  }

  private void score(List<Fitted> fits) {
    scored.addAll(folds.score(fits));
    status = Statuses.worse(status, folds.status());
  }

  /** Looking for a second minimum beyond a clear one is worth it only while fits are cheap. */
  private boolean isOver() {
    double error = leastLoss().standardError();
    return Statuses.interrupted(status)
        || (last().fit().point().columns.length >= LARGE_SUPPORT
            && rise() > Math.max(CLEAR_ERRORS * error, CLEAR_RISE * least()));
  }

  private boolean isStillFalling() {
    return scored.size() > 1
        && scored.get(scored.size() - 2).loss().value()
            > (1 + STILL_FALLING) * last().loss().value()
        && !whole.isPracticallyUnpenalised(front);
  }

  private List<Fitted> next(int batch) {
    List<Fitted> fits = new ArrayList<>();
    while (fits.size() < batch && advance()) {
      fits.add(front);
    }
    return fits;
  }

  /** Returns further fits that lower the training loss, or none if they cannot lower it enough. */
  private List<Fitted> nextWithGain(int batch) {
    double negligible = NEGLIGIBLE * least();
    double loss = whole.trainingLoss(last().fit());
    double goal = loss - rise() - negligible;
    List<Fitted> fits = new ArrayList<>();
    while (goal > 0 && (fits.size() < batch || loss >= goal) && loss > negligible && advance()) {
      if (whole.trainingLoss(front) < loss - negligible) {
        loss = whole.trainingLoss(front);
        fits.add(front);
      } else if (whole.isPracticallyUnpenalised(front)) {
        break;
      }
    }
    return loss < goal ? fits : List.of();
  }

  /** Fits all the data at the next lambda, and returns whether that converged. */
  private boolean advance() {
    if (front.converged()) {
      front = whole.solve(STEP * front.lambda(), Folds.GRID_SHARE);
    }
    return front.converged();
  }

  private ScoredFit last() {
    return scored.get(scored.size() - 1);
  }

  private ScoredFit.Mean leastLoss() {
    return scored.get(ScoredFit.least(scored, ScoredFit::loss)).loss();
  }

  private double least() {
    return leastLoss().value();
  }

  private double rise() {
    return last().loss().value() - least();
  }

  public Status status() {
    return status;
  }

  /**
   * Returns at most {@code count} of the scored fits. It drops lambdas where they lie closest
   * together, but not the chosen ones or the ends.
   */
  public List<ScoredFit> thinned(int count, boolean sparserIsChosen) {
    int best = ScoredFit.best(scored), sparser = ScoredFit.oneStandardError(scored);
    List<ScoredFit> needed =
        IntStream.of(best, sparserIsChosen ? sparser : best, 0, scored.size() - 1, sparser)
            .distinct()
            .limit(count)
            .mapToObj(scored::get)
            .toList();
    List<ScoredFit> kept = new ArrayList<>(scored);
    while (kept.size() > count) {
      kept.remove(
          IntStream.range(0, kept.size())
              .filter(k -> !needed.contains(kept.get(k)))
              .reduce((j, k) -> gapWithout(kept, k) < gapWithout(kept, j) ? k : j)
              .orElseThrow());
    }
    return kept;
  }

  private static double gapWithout(List<ScoredFit> path, int k) {
    return path.get(Math.max(0, k - 1)).fit().lambda()
        / path.get(Math.min(path.size() - 1, k + 1)).fit().lambda();
  }

  /** Returns what the user should know about the choice among the fits that were kept. */
  public List<String> notes(List<ScoredFit> kept) {
    if (Statuses.interrupted(status)) {
      return List.of(
          "cross-validation was stopped before it chose a lambda; this fit is only where it stood");
    }
    if (whole.lambdaMax() == 0 || (front.lambda() == 0 && !fixedRange)) {
      return List.of("every lambda gives the same fit, so there was none to choose");
    }
    boolean largest = ScoredFit.best(scored) == 0;
    if (!largest
        && last().criterion().value() > scored.get(ScoredFit.best(scored)).criterion().value()) {
      int best = ScoredFit.best(kept);
      return best > 0 && best < kept.size() - 1
          ? List.of()
          : List.of(
              "the best lambda is at an end of this short path, but larger and smaller ones scored"
                  + " worse");
    }
    if (!last().criterion().equals(last().loss())
        && !largest
        && ScoredFit.best(scored) < scored.size() - 1) {
      // A count such as the accuracy often ties.
      return List.of();
    }
    String end = largest ? "largest" : "smallest";
    String what = last().criterion().equals(last().loss()) ? "loss is least" : "score is best";
    return List.of("the held-out " + what + " at the " + end + " lambda: " + meaning(largest));
  }

  private String meaning(boolean largest) {
    boolean fromNullModel =
        whole.problem.net.l1Ratio > 0 && scored.get(0).fit().lambda() >= whole.lambdaMax();
    if (fixedRange && (largest ? scored.size() == 1 || !fromNullModel : front.lambda() > 0)) {
      return "a better one may lie outside the range, which the given lambdas or lambda-min-ratio has fixed";
    } else if (largest) {
      return "no penalised feature was found to help on held-out rows";
    } else if (!last().criterion().equals(last().loss())
        && !whole.isPracticallyUnpenalised(front)) {
      return "the range follows the loss, so a smaller lambda may score better; give the lambdas to try";
    }
    return front.converged()
        ? "the fit is practically unpenalised"
        : "a smaller one may be better, but the solver did not converge there";
  }
}
