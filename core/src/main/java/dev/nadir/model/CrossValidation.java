package dev.nadir.model;

import dev.nadir.glm.Folds;
import dev.nadir.glm.LambdaSearch;
import dev.nadir.glm.ScoredFit;
import dev.nadir.glm.Statuses;
import dev.nadir.metrics.Metric;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A path on all the data, with each lambda's score on held-out rows. */
public final class CrossValidation implements Solution {
  private final Search search;
  private final Status status;
  private final List<String> notes;
  private final Map<Double, Double> byL1Ratio;

  /** The outcome at one l1 ratio. */
  private record Search(
      List<ScoredFit> scored, FitPath path, int folds, Metric metric, Selection selection) {}

  private CrossValidation(
      Search search, Status status, List<String> notes, Map<Double, Double> byL1Ratio) {
    this.search = search;
    this.status = status;
    this.notes = notes;
    this.byL1Ratio = Collections.unmodifiableMap(byL1Ratio);
  }

  static CrossValidation of(
      LambdaSearch search,
      Folds folds,
      int count,
      int foldCount,
      Metric metric,
      Selection selection) {
    List<ScoredFit> scored = search.thinned(count, selection == Selection.ONE_STANDARD_ERROR);
    int best = ScoredFit.best(scored), sparser = ScoredFit.oneStandardError(scored);
    List<Fit> fits = new ArrayList<>();
    for (int k = 0; k < scored.size(); k++) {
      boolean judged = (k == best || k == sparser) && !Statuses.interrupted(search.status());
      fits.add(new Fit(scored.get(k).fit(), judged ? folds.quality(scored.get(k)) : null, null));
    }
    FitPath path = new FitPath(fits);
    return new CrossValidation(
        new Search(
            scored.stream().map(ScoredFit::withoutFolds).toList(),
            path,
            foldCount,
            metric,
            selection),
        search.status(),
        Stream.concat(search.notes(scored).stream(), path.notes().stream()).toList(),
        Map.of());
  }

  /** Takes those of several l1 ratios, of which only the last may have been interrupted. */
  static CrossValidation bestOf(List<CrossValidation> all) {
    CrossValidation last = all.get(all.size() - 1), best = all.get(0);
    Map<Double, Double> scores = new LinkedHashMap<>();
    for (CrossValidation one : all) {
      scores.put(one.best().l1Ratio(), one.scores()[ScoredFit.best(one.search.scored)]);
      best = one.criterion() < best.criterion() ? one : best;
    }
    best = last.hasChosen() ? best : last;
    return new CrossValidation(best.search, Statuses.worst(all), best.notes, scores);
  }

  private double criterion() {
    return search.scored.get(ScoredFit.best(search.scored)).criterion().value();
  }

  /** Returns the path on all the data, at the best l1 ratio. */
  public FitPath path() {
    return search.path;
  }

  /** Returns the number of folds. */
  public int folds() {
    return search.folds;
  }

  /** Returns the mean held-out loss per lambda; NaN where a fold was stopped before it. */
  public double[] losses() {
    return search.scored.stream().mapToDouble(fit -> fit.loss().value()).toArray();
  }

  /** Returns the standard error over the folds of each of {@link #losses()}. */
  public double[] standardErrors() {
    return search.scored.stream().mapToDouble(fit -> fit.loss().standardError()).toArray();
  }

  /** Returns what the choice was made by. */
  public Metric metric() {
    return search.metric;
  }

  /** As {@link #losses()}, for the {@link #metric()}. */
  public double[] scores() {
    double sign = search.metric.higherIsBetter() ? -1 : 1;
    return search.scored.stream().mapToDouble(fit -> sign * fit.criterion().value()).toArray();
  }

  /** Returns the standard error over the folds of each of {@link #scores()}. */
  public double[] scoreErrors() {
    return search.scored.stream().mapToDouble(fit -> fit.criterion().standardError()).toArray();
  }

  /** Returns the best score of each l1 ratio that was tried. */
  public Map<Double, Double> scoresByL1Ratio() {
    return byL1Ratio;
  }

  /**
   * Returns whether a lambda was chosen. It was not if a time limit or cancellation ended the
   * search; {@link #best()} and {@link #oneStandardError()} then tell where it stood, and have that
   * status.
   */
  public boolean hasChosen() {
    return !Statuses.interrupted(status);
  }

  /** Returns the fit with the best held-out score, or the last if none was scored. */
  public Fit best() {
    return fit(ScoredFit.best(search.scored));
  }

  /** Returns the fit at the largest lambda whose score is within one standard error of the best. */
  public Fit oneStandardError() {
    return fit(ScoredFit.oneStandardError(search.scored));
  }

  /** Returns the one of those two that {@link LinearModel#select} asked for. */
  public Fit chosen() {
    return search.selection == Selection.MIN ? best() : oneStandardError();
  }

  private Fit fit(int index) {
    Fit fit = search.path.fits().get(index);
    return hasChosen() ? fit : fit.with(fit.summary().withStatus(status), notes);
  }

  /** Includes a sentence if no lambda was chosen, or the best is at an end of the range. */
  @Override
  public List<String> notes() {
    return notes;
  }

  /** Returns the summary of {@link #chosen()}; converged only if every fit of every fold is. */
  @Override
  public Summary summary() {
    return chosen().summary().withStatus(status);
  }

  @Override
  public String toString() {
    return "CrossValidation["
        + folds()
        + " folds, "
        + search.scored.size()
        + " lambdas; "
        + chosen().describe()
        + "; "
        + Fit.ending(this)
        + "]";
  }
}
