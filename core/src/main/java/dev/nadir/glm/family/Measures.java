package dev.nadir.glm.family;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Metric;
import dev.nadir.metrics.Quality;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sets linear predictors against the rows of a response that have weight. */
public final class Measures {
  private final Family family;
  private final Response response;
  private final Backend host;
  private final double[] givenWeights, z;
  private final int[] counted;

  /** Takes predictors with their intercepts but without the offsets, one output after another. */
  public Measures(Family family, Response response, double[] z, Backend host) {
    this.family = family;
    this.host = host;
    this.z = z;
    givenWeights = response.weights;
    this.response =
        response.withWeights(Dense.scaled(1 / Arrays.stream(givenWeights).sum(), givenWeights));
    counted = IntStream.range(0, response.rows()).filter(i -> givenWeights[i] > 0).toArray();
  }

  public Quality quality() {
    Map<Metric, Double> values = new LinkedHashMap<>();
    family.metrics().forEach(metric -> values.put(metric, of(metric)));
    return new Quality(values);
  }

  /** Takes one of the family's metrics, or the loss. */
  public double of(Metric metric) {
    return switch (metric) {
      case RMSE -> overOutputs(a -> Math.sqrt(meanSquare(misses(a))));
      case R_SQUARED -> overOutputs(this::rSquared);
      case MAE -> overOutputs(a -> mean(Arrays.stream(misses(a)).map(Math::abs).toArray()));
      case ACCURACY ->
          Arrays.stream(counted).mapToDouble(i -> response.weights[i] * shareRight(i)).sum();
      case AUC -> auc();
      case DEVIANCE_EXPLAINED -> devianceExplained();
      case CONCORDANCE -> ((Cox) family).sets.concordance(predictors(0), response.weights);
      case LOG_LOSS, LOSS -> loss() + family.infimum(givenWeights);
    };
  }

  private double overOutputs(IntToDoubleFunction measure) {
    return IntStream.range(0, family.outputs()).mapToDouble(measure).average().orElseThrow();
  }

  private double mean(double[] values) {
    double sum = 0;
    for (int i : counted) {
      sum += response.weights[i] * values[i];
    }
    return sum;
  }

  private double meanSquare(double[] values) {
    return mean(Dense.each(values, values));
  }

  private double[] predictors(int output) {
    double[] own = Arrays.copyOfRange(z, output * response.rows(), (output + 1) * response.rows());
    return response.offsets == null ? own : Dense.plus(own, 1, response.offsets);
  }

  private double[] targets(int output) {
    return family instanceof MultiTarget several ? several.targets[output] : response.targets;
  }

  private double[] misses(int output) {
    return Dense.plus(
        Arrays.stream(predictors(output)).map(family.link()::mean).toArray(), -1, targets(output));
  }

  private double rSquared(int output) {
    double mean = new Response(targets(output), response.weights, null, true).meanTarget();
    double variance = meanSquare(Arrays.stream(targets(output)).map(y -> y - mean).toArray());
    return variance > 0 ? 1 - meanSquare(misses(output)) / variance : Double.NaN;
  }

  /** A logistic target may be a proportion. */
  private double shareRight(int row) {
    double target = response.targets[row];
    if (family.outputs() == 1) {
      return z[row] + response.offset(row) > 0 ? target : 1 - target;
    }
    int best = 0;
    for (int a = 1; a < family.outputs(); a++) {
      best = z[a * response.rows() + row] > z[best * response.rows() + row] ? a : best;
    }
    return best == target ? 1 : 0;
  }

  /** Classes that these rows lack are left out of the mean. */
  private double auc() {
    if (family.outputs() == 1) {
      return auc(predictors(0), response.targets);
    }
    double[][] byRow =
        Dense.transpose(
            IntStream.range(0, family.outputs())
                .mapToObj(this::predictors)
                .toArray(double[][]::new));
    double[][] probabilities =
        Dense.transpose(Arrays.stream(byRow).map(family.link()::means).toArray(double[][]::new));
    return IntStream.range(0, family.outputs())
        .mapToDouble(
            a ->
                auc(
                    probabilities[a],
                    Arrays.stream(response.targets).map(y -> y == a ? 1 : 0).toArray()))
        .filter(area -> !Double.isNaN(area))
        .average()
        .orElse(Double.NaN);
  }

  /** The chance that a positive outscores a negative; ties count half. */
  private double auc(double[] scores, double[] positive) {
    double[] levels = Arrays.stream(counted).mapToDouble(i -> scores[i] + 0.0).sorted().toArray();
    double[] up = new double[levels.length], down = new double[levels.length];
    for (int i : counted) {
      // Equal scores find the same place.
      int place = Arrays.binarySearch(levels, scores[i] + 0.0);
      up[place] += response.weights[i] * positive[i];
      down[place] += response.weights[i] * (1 - positive[i]);
    }
    double area = 0, lower = 0;
    for (int place = 0; place < levels.length; place++) {
      area += up[place] * (lower + down[place] / 2);
      lower += down[place];
    }
    return area / (lower * Arrays.stream(up).sum());
  }

  private double loss() {
    try (Workspace memory = new Workspace(host)) {
      return family.datafit(response.withIntercept(false), memory).evaluate(memory.vector(z), 0);
    }
  }

  private double devianceExplained() {
    double nullLoss;
    try {
      nullLoss = family.interceptOnly(response.withIntercept(true), host).loss();
    } catch (IllegalArgumentException noConstantIsBest) {
      return Double.NaN;
    }
    return nullLoss > 0 ? 1 - loss() / nullLoss : Double.NaN;
  }
}
