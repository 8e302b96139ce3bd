package dev.nadir.cli.curve;

import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.function.Bounds;
import dev.nadir.io.Dataset;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Presents a fitted curve under the names of its parameters. */
final class CurvePrinter {
  static final double CONFIDENCE_LEVEL = 0.95;

  private final Dataset data;
  private final double @Nullable [] sigma;
  private final List<String> names;
  private final Estimate fit;
  private final double[] fitted, residuals;

  CurvePrinter(
      Dataset data, double @Nullable [] sigma, List<String> names, Estimate fit, double[] fitted) {
    this.data = data;
    this.sigma = sigma;
    this.names = names;
    this.fit = fit;
    this.fitted = fitted;
    residuals = Dense.plus(data.target(), -1, fitted);
  }

  void print(Bounds bounds, Set<String> held, Printout out) {
    double[] values = fit.parameters();
    double[] errors = fit.standardErrors();
    double[][] intervals = fit.confidenceIntervals(CONFIDENCE_LEVEL);
    Map<String, double[]> limits = new LinkedHashMap<>();
    double[][] matrix = fit.covariance();
    Map<String, Map<String, Double>> covariance = new LinkedHashMap<>();
    Table table = new Table("parameter", "value", "standard error", "95% from", "to");
    for (int j = 0; j < values.length; j++) {
      limits.put(names.get(j), intervals[j]);
      covariance.put(names.get(j), Assignments.named(names, matrix[j]));
      table.row(names.get(j), values[j], errors[j], intervals[j][0], intervals[j][1]);
    }
    out.measure(fit.summary().measure(), fit.summary().optimality())
        .fact("rss", fit.rss())
        .fact("residualStandardDeviation", fit.residualStandardDeviation())
        .fact("degreesOfFreedom", fit.degreesOfFreedom())
        .fact("rSquared", 1 - fit.rss() / totalSquares())
        .fact("largestResidual", Dense.largest(residuals))
        .json("rank", fit.rank())
        .json("parameters", Assignments.named(names, values))
        .json("standardErrors", Assignments.named(names, errors))
        .json("confidenceIntervals", limits)
        .json("covariance", covariance)
        .table(() -> table)
        .tablesFirst();
    addNotes(bounds, held, out);
  }

  private double totalSquares() {
    double[] y = data.target();
    double[] weights =
        sigma != null
            ? Arrays.stream(sigma).map(s -> 1 / (s * s)).toArray()
            : Objects.requireNonNullElseGet(data.weights(), () -> Dense.filled(y.length, 1));
    double mean = Dense.dot(weights, y) / Arrays.stream(weights).sum();
    return Dense.dot(weights, Arrays.stream(y).map(v -> (v - mean) * (v - mean)).toArray());
  }

  private void addNotes(Bounds bounds, Set<String> held, Printout out) {
    FlagWording.notes(data).forEach(out::note);
    List<String> unidentified = named(fit.unidentified());
    List<String> fixed = named(fit.fixed());
    List<String> plateau = named(fit.plateau());
    out.json("unidentified", unidentified).json("fixed", fixed).json("plateau", plateau);
    if (!plateau.isEmpty()) {
      out.note(
          "the start led to a plateau, where the fit stopped depending on "
              + String.join(" and ", plateau)
              + (plateau.size() > 1 ? ", or on a combination of them" : "")
              + ", and no convincing way off it was found; choose a --start nearer the data");
    } else if (!unidentified.isEmpty()) {
      out.note(
          String.join(" and ", unidentified)
              + (unidentified.size() > 1 ? " cannot be told apart" : " has no effect on the fit")
              + " here, and so cannot be identified: the Jacobian has rank "
              + fit.rank()
              + " of "
              + (names.size() - fixed.size()));
    }
    double[] values = fit.parameters();
    for (int j = 0; j < values.length && fit.status() != Status.INFEASIBLE; j++) {
      String name = names.get(j);
      if (fixed.contains(name)) {
        out.note(
            name
                + (held.contains(name) ? " is fixed" : " is fixed by its bounds")
                + ": it has no standard error and costs no degree of freedom");
      } else if (values[j] == bounds.lower(j) || values[j] == bounds.upper(j)) {
        out.note(name + " is on a bound, which the standard errors ignore");
      }
    }
    if (fit.status() == Status.INFEASIBLE) {
      out.note(
          held.isEmpty()
              ? "the bounds contradict each other"
              : "the bounds contradict each other or --fix");
    } else if (fit.status() == Status.NON_FINITE) {
      int row =
          IntStream.range(0, fitted.length)
              .filter(i -> !Double.isFinite(fitted[i]))
              .findFirst()
              .orElse(-1);
      out.note(
          (row < 0
                  ? "a derivative or the sum of squares is not finite"
                  : "the formula is not finite in data row " + (row + 1))
              + "; choose another --start");
    }
  }

  private List<String> named(int[] places) {
    return Arrays.stream(places).mapToObj(names::get).toList();
  }
}
