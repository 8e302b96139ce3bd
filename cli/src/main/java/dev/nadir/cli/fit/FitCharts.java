package dev.nadir.cli.fit;

import dev.nadir.cli.report.Chart;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Ranking;
import dev.nadir.model.CrossValidation;
import dev.nadir.model.Fit;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws fits, paths and cross-validation. */
record FitCharts(StandardizedCoefficients standardized) {
  private static final int MAX_CURVES = 100;
  private static final int MAX_BARS = 15;

  /** A log axis is labelled at powers of ten, so a shorter one might have no label. */
  private static final double MIN_LOG_RANGE = 10;

  private static final String STANDARDIZED =
      "Each coefficient is multiplied by its feature's standard deviation.";

  Ranking coefficients(Fit fit) {
    Map<String, Double> all = standardized.of(fit);
    String caption =
        all.isEmpty() ? "Every coefficient is zero." : largest(MAX_BARS, all.size()) + STANDARDIZED;
    return new Ranking(
        "Standardised coefficients", bySize(all).stream().limit(MAX_BARS).toList(), caption);
  }

  /** The colours go to the largest coefficients of the reported fit, then to the path's largest. */
  Chart path(List<Fit> fits, Fit reported) {
    List<Map<String, Double>> byLambda = fits.stream().map(standardized::of).toList();
    Map<String, Double> peaks = new LinkedHashMap<>(), own = standardized.of(reported);
    byLambda.forEach(
        at -> at.forEach((name, value) -> peaks.merge(name, Math.abs(value), Math::max)));
    List<String> names =
        bySize(peaks).stream()
            .map(Map.Entry::getKey)
            .sorted(Comparator.comparingDouble(name -> -Math.abs(own.getOrDefault(name, 0.0))))
            .limit(MAX_CURVES)
            .toList();
    Chart chart = overLambda("Coefficient path", "standardised coefficient", fits);
    double[] lambdas = lambdas(fits);
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      double[] values = byLambda.stream().mapToDouble(at -> at.getOrDefault(name, 0.0)).toArray();
      if (k < Chart.MAX_DISTINCT) {
        chart.line(name, lambdas, values);
      } else {
        chart.background(names.size() - Chart.MAX_DISTINCT + " more", lambdas, values);
      }
    }
    return chart.caption(largest(MAX_CURVES, peaks.size()).strip());
  }

  static Chart nonZeros(List<Fit> fits) {
    double[] counts = fits.stream().mapToDouble(fit -> fit.support().length).toArray();
    return overLambda("Non-zeros", "features in the model", fits)
        .line("features", lambdas(fits), counts);
  }

  static Chart scores(CrossValidation validation) {
    return overLambda(
            "Cross-validation", "held-out " + validation.metric().label(), validation.path().fits())
        .points(
            "mean and standard error over " + validation.folds() + " folds",
            lambdas(validation.path().fits()),
            validation.scores(),
            validation.scoreErrors());
  }

  /** Marks the chosen lambda, and the one that the other rule would choose. */
  static Chart marked(Chart chart, CrossValidation validation) {
    if (!validation.hasChosen()) {
      return chart;
    }
    Fit best = validation.best(), sparser = validation.oneStandardError();
    if (best.lambda() == sparser.lambda()) {
      return mark(chart, "chosen (best, and one standard error)", best);
    }
    return validation.chosen().lambda() == best.lambda()
        ? mark(mark(chart, "chosen (best)", best), "one standard error", sparser)
        : mark(mark(chart, "chosen (one standard error)", sparser), "best", best);
  }

  private static Chart mark(Chart chart, String role, Fit fit) {
    int count = fit.support().length;
    String lambda = Printout.number(fit.lambda(), 3);
    return chart.mark(
        role + ": lambda " + lambda + ", " + count + (count == 1 ? " non-zero" : " non-zeros"),
        fit.lambda());
  }

  private static Chart overLambda(String title, String yLabel, List<Fit> fits) {
    Chart chart = new Chart(title, "lambda", yLabel);
    DoubleSummaryStatistics range =
        fits.stream().mapToDouble(Fit::lambda).filter(lambda -> lambda > 0).summaryStatistics();
    return range.getMax() > MIN_LOG_RANGE * range.getMin() ? chart.logX() : chart;
  }

  private static String largest(int limit, int count) {
    return count > limit ? "The " + limit + " largest of " + count + " are shown. " : "";
  }

  private static List<Map.Entry<String, Double>> bySize(Map<String, Double> values) {
    return values.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -Math.abs(entry.getValue())))
        .toList();
  }

  private static double[] lambdas(List<Fit> fits) {
    return fits.stream().mapToDouble(Fit::lambda).toArray();
  }
}
