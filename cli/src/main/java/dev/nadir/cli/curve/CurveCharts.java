package dev.nadir.cli.curve;

import dev.nadir.cli.report.Chart;
import dev.nadir.formula.Formula;
import dev.nadir.function.Smooth;
import dev.nadir.io.Dataset;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws a fitted curve, with the pointwise confidence band of its mean, and its residuals. */
final class CurveCharts {
  /** The curve is drawn through this many evenly spaced points, and at most this many rows. */
  private static final int POINTS = 300;

  private final Dataset data;
  private final double @Nullable [] sigma;
  private final Map<String, double[]> columns;
  private final Formula formula;
  private final List<String> parameters;
  private final Estimate fit;
  private final double[] fitted;

  CurveCharts(
      Dataset data,
      double @Nullable [] sigma,
      Map<String, double[]> columns,
      Formula formula,
      List<String> parameters,
      Estimate fit,
      double[] fitted) {
    this.data = data;
    this.sigma = sigma;
    this.columns = columns;
    this.formula = formula;
    this.parameters = parameters;
    this.fit = fit;
    this.fitted = fitted;
  }

  Chart residuals() {
    double[] residuals = Dense.plus(data.target(), -1, fitted), weights = data.weights();
    String label = "residual";
    if (sigma != null) {
      residuals = Dense.over(residuals, sigma);
      label = "residual / sigma";
    } else if (weights != null) {
      residuals = Dense.each(residuals, Arrays.stream(weights).map(Math::sqrt).toArray());
      label = "residual \u00d7 \u221aweight";
    }
    return new Chart("Residuals", axisName(), label).points("residual", axis(), residuals);
  }

  Chart fit() {
    double[][] inputs = columns.size() == 1 ? alongInput() : alongFittedValues();
    Smooth model =
        formula.of(Stream.concat(parameters.stream(), columns.keySet().stream()).toList());
    int count = parameters.size();
    double[] point = Arrays.copyOf(fit.parameters(), count + columns.size());
    double[] gradient = new double[point.length], mean = new double[inputs.length];
    double[][] gradients = new double[inputs.length][];
    for (int i = 0; i < inputs.length; i++) {
      System.arraycopy(inputs[i], 0, point, count, columns.size());
      mean[i] = model.evaluate(point, gradient);
      gradients[i] = Arrays.copyOf(gradient, count);
    }
    double[] x = columns.size() == 1 ? Dense.transpose(inputs)[0] : mean;
    Chart chart = new Chart("Data and fit", axisName(), data.targetName());
    if (sigma != null && sigma.length <= POINTS) {
      chart.points("data \u00b1 sigma", axis(), data.target(), sigma);
    } else {
      chart.points("data", axis(), data.target());
    }
    chart.line("fit", x, mean);
    double[] halfWidths = fit.confidenceHalfWidths(CurvePrinter.CONFIDENCE_LEVEL, gradients);
    Optional<String> obstacle = whyNoBand(halfWidths);
    if (obstacle.isPresent()) {
      return chart.caption("There is no confidence band, because " + obstacle.get() + ".");
    }
    return chart
        .band("95% confidence band", x, mean, halfWidths)
        .caption(
            "The band is pointwise, by the delta method. It is for the fitted mean, not for new"
                + " observations."
                + (columns.size() > 1
                    ? " With several inputs, its width varies from row to row."
                    : ""));
  }

  private Optional<String> whyNoBand(double[] halfWidths) {
    if (fit.status() != Status.CONVERGED) {
      return Optional.of("the fit did not converge");
    }
    if (Arrays.stream(halfWidths).anyMatch(Double::isFinite)) {
      return Optional.empty();
    }
    if (fit.unidentified().length > 0) {
      return Optional.of("some parameters cannot be identified");
    }
    return Optional.of(
        fit.degreesOfFreedom() == 0
            ? "no degrees of freedom are left to estimate the noise"
            : "this fit has no standard errors, as with --loss absolute or max");
  }

  /** Rows are included, since an even grid misses the detail where they crowd together. */
  private double[][] alongInput() {
    double[] sorted = Arrays.stream(axis()).sorted().toArray();
    double first = sorted[0], last = sorted[sorted.length - 1];
    DoubleStream grid =
        IntStream.range(0, POINTS).mapToDouble(k -> first + (last - first) * k / POINTS);
    return DoubleStream.concat(grid, spread(sorted.length).mapToDouble(i -> sorted[i]))
        .sorted()
        .mapToObj(x -> new double[] {x})
        .toArray(double[][]::new);
  }

  private double[][] alongFittedValues() {
    List<Integer> order =
        IntStream.range(0, fitted.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> fitted[i]))
            .toList();
    return spread(fitted.length)
        .mapToObj(k -> columns.values().stream().mapToDouble(x -> x[order.get(k)]).toArray())
        .toArray(double[][]::new);
  }

  /** Returns evenly spaced positions, with the first and the last. */
  private static IntStream spread(int length) {
    return IntStream.rangeClosed(0, POINTS).map(k -> (int) ((length - 1L) * k / POINTS)).distinct();
  }

  private String axisName() {
    return columns.size() == 1
        ? data.names().get(CurveCommand.place(data, columns.keySet().iterator().next()))
        : "fitted value";
  }

  private double[] axis() {
    return columns.size() == 1 ? columns.values().iterator().next() : fitted;
  }
}
