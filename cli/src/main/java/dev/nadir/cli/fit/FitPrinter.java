package dev.nadir.cli.fit;

import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.io.Dataset;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.metrics.Metric;
import dev.nadir.metrics.Quality;
import dev.nadir.model.CrossValidation;
import dev.nadir.model.Fit;
import dev.nadir.model.FitPath;
import dev.nadir.model.LinearModel;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Presents fits under the names of the data's columns. */
final class FitPrinter {
  private final Dataset data;
  private final LinearModel<?> model;
  private final @Nullable Double quantile;
  private final CoefficientNames names;
  private final FitCharts charts;

  FitPrinter(Dataset data, LinearModel<?> model, @Nullable Double quantile) {
    this.data = data;
    this.model = model;
    this.quantile = quantile;
    names = new CoefficientNames(data.names());
    charts = new FitCharts(new StandardizedCoefficients(data));
  }

  /** What was fitted, and how well it predicts. */
  private void lead(Fit fit, Printout out) {
    String target = String.join(",", data.targets().keySet());
    Quality quality = fit.heldOut().orElseGet(() -> model.score(fit));
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("target", target);
    lines.put("loss", fit.loss() + (quantile == null ? "" : " " + quantile));
    lines.put("rows", Integer.toString(data.features().rows()));
    lines.put("features", Integer.toString(data.names().size()));
    lines.put(fit.heldOut().isPresent() ? "held out" : "on training rows", quality.toString());
    out.about("data", data.source())
        .lead(lines)
        .json("rows", data.features().rows())
        .json("target", target)
        .json("loss", fit.loss())
        .json("features", data.names().size())
        .json(fit.heldOut().isPresent() ? "heldOut" : "training", Printout.byKey(quality.values()));
    if (quantile != null) {
      out.json("quantile", quantile);
    }
  }

  void single(Fit fit, Printout out) {
    lead(fit, out);
    fit.huberWidth().ifPresent(width -> out.fact("huberWidth", width));
    out.fact("lambda", fit.lambda())
        .json("gap", gap(fit))
        .measure(fit.summary().measure(), fit.summary().optimality());
    names.json(fit).forEach(out::json);
    if (fit.outputNames().isEmpty() && !fit.loss().equals(TargetReader.COX)) {
      out.fact("intercept", fit.intercept());
    }
    out.text("non-zeros", fit.support().length + " of " + data.names().size());
    out.table(() -> names.table(fit)).chart(() -> charts.coefficients(fit));
    fit.standardErrors().ifPresent(errors -> addErrors(fit, errors, out));
    FlagWording.notes(data).forEach(out::note);
    double[] y = data.target();
    if (fit.loss().equals("squared")
        && fit.outputNames().isEmpty()
        && y.length > 2
        && Arrays.stream(y).distinct().limit(3).count() == 2) {
      out.note("the target takes only two values; if they are classes, say --loss logistic");
    }
    if (fit.status() == Status.INFEASIBLE) {
      out.note("no coefficients fit every row exactly; use --lambda instead of --basis-pursuit");
    }
    if (fit.status() == Status.UNBOUNDED) {
      out.note(
          separation(fit)
              + ", so no finite fit is best; penalise them with a positive lambda and --penalty-factors, or limit them with --bounds");
    }
  }

  private void addErrors(Fit fit, double[] errors, Printout out) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int j = 0; j < errors.length; j++) {
      named.put(data.names().get(j), errors[j]);
    }
    out.json("standardErrors", named).json("interceptStandardError", fit.interceptStandardError());
    if (Arrays.stream(errors).anyMatch(Double::isNaN)) {
      out.note(
          "a coefficient that is fixed or not identified has no standard error; a text column needs a baseline level, as in --bounds '`column=level` = 0'");
    }
  }

  /** Says why the loss falls for ever. */
  private static String separation(Fit fit) {
    return switch (fit.loss()) {
      case "logistic", TargetReader.MULTINOMIAL ->
          "the classes are separable by unpenalised features";
      case TargetReader.COX ->
          "unpenalised features order some events perfectly, or single out rows that have none";
      default -> "unpenalised features single out rows whose targets are all 0";
    };
  }

  void path(FitPath path, Printout out) {
    out.chart(() -> charts.path(path.fits(), path.last()))
        .chart(() -> FitCharts.nonZeros(path.fits()));
    single(path.last(), out);
    addPath(path.fits(), out);
    out.table(
        () -> {
          Table table =
              new Table("lambda", "non-zeros", "objective", path.summary().measure(), "status");
          for (Fit fit : path.fits()) {
            table.row(
                fit.lambda(),
                fit.support().length,
                fit.objective(),
                Printout.number(fit.summary().optimality(), 2),
                fit.status().id());
          }
          return table;
        });
  }

  void validation(CrossValidation validation, Printout out) {
    List<Fit> fits = validation.path().fits();
    out.chart(() -> FitCharts.marked(FitCharts.scores(validation), validation))
        .chart(() -> FitCharts.marked(charts.path(fits, validation.chosen()), validation))
        .chart(() -> FitCharts.marked(FitCharts.nonZeros(fits), validation));
    single(validation.chosen(), out);
    addPath(fits, out);
    double sparser = validation.oneStandardError().lambda();
    boolean chosen = validation.hasChosen();
    Map<String, @Nullable Object> scores = new LinkedHashMap<>();
    scores.put("bestLambda", chosen ? validation.best().lambda() : null);
    scores.put("oneStandardErrorLambda", chosen ? sparser : null);
    scores.put("losses", validation.losses());
    scores.put("standardErrors", validation.standardErrors());
    scores.put("folds", validation.folds());
    scores.put("metric", validation.metric().id());
    scores.put("scores", validation.scores());
    scores.put("scoreErrors", validation.scoreErrors());
    out.json("crossValidation", scores);
    if (chosen) {
      String by = validation.metric() == Metric.LOSS ? "" : " of " + validation.metric().label();
      boolean best = validation.chosen().lambda() == validation.best().lambda();
      out.text(
          "chosen by",
          "cross-validation"
              + by
              + (best
                  ? "; --select 1se would take lambda "
                  : ", within one standard error of the best lambda, ")
              + Printout.number(best ? sparser : validation.best().lambda(), 4));
    }
    if (validation.scoresByL1Ratio().size() > 1) {
      out.fact("l1Ratio", validation.chosen().l1Ratio());
      scores.put("l1Ratios", validation.scoresByL1Ratio().keySet());
      scores.put("l1RatioScores", List.copyOf(validation.scoresByL1Ratio().values()));
    }
  }

  private void addPath(List<Fit> fits, Printout out) {
    List<Map<String, @Nullable Object>> points = new ArrayList<>();
    for (Fit fit : fits) {
      Map<String, @Nullable Object> point = new LinkedHashMap<>();
      point.put("lambda", fit.lambda());
      point.put("status", fit.status().id());
      point.put("gap", gap(fit));
      point.put("objective", fit.objective());
      point.putAll(names.json(fit));
      points.add(point);
    }
    out.json("path", points);
  }

  private static @Nullable Double gap(Fit fit) {
    return fit.gap().isPresent() ? Double.valueOf(fit.gap().getAsDouble()) : null;
  }
}
