package dev.nadir.model;

import dev.nadir.function.Bounds;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A synthetic model with random options and units. It computes its objective from the formulas of
 * docs/models.md, with none of the engine's code.
 */
final class RandomGlm {
  final String loss;
  final int rows, columns;
  final double[][] x;
  final double[] y, weights, offsets, factors, lower, upper, scales;
  final int[] groups;
  final double l1Ratio, withinRatio;
  final boolean intercept, standardize, grouped, sparse;

  RandomGlm(String loss, Random random) {
    this.loss = loss;
    rows = 20 + random.nextInt(50);
    columns = 1 + random.nextInt(random.nextInt(4) == 0 ? 80 : 8);
    intercept = random.nextInt(4) > 0;
    standardize = random.nextInt(4) > 0;
    grouped = !isKinked(loss) && random.nextInt(4) == 0;
    sparse = random.nextBoolean();
    l1Ratio = new double[] {1, 1, 0.5, 0}[random.nextInt(4)];
    double[] units =
        random.doubles(columns).map(u -> Math.pow(10, standardize ? 8 * u - 4 : u)).toArray();
    x = new double[rows][columns];
    y = new double[rows];
    offsets = random.nextBoolean() ? new double[rows] : random.doubles(rows, -1, 2).toArray();
    double unit = intercept && !loss.equals("huber") ? Math.pow(10, 3 * random.nextInt(5) - 6) : 1;
    for (int i = 0; i < rows; i++) {
      double shared = random.nextGaussian();
      Arrays.setAll(
          x[i],
          j -> random.nextInt(3) == 0 ? 0 : units[j] * (shared + random.nextGaussian() + j % 2));
      double z =
          offsets[i] + 0.5 * x[i][0] / units[0] - 0.3 * x[i][columns / 2] / units[columns / 2];
      y[i] =
          switch (loss) {
            case "logistic" -> i < 2 ? i : z + 2 * random.nextGaussian() > 0 ? 1 : 0;
            case "poisson" ->
                unit * (i == 0 ? 2 : Math.floor(Math.exp(z) * random.nextExponential()));
            case "gamma" -> unit * Math.exp(z) * random.nextExponential();
            default -> z + random.nextGaussian();
          };
    }
    weights =
        IntStream.range(0, rows).mapToDouble(i -> random.nextInt(4) + (i < 2 ? 1 : 0)).toArray();
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    groups = IntStream.range(0, columns).map(j -> grouped ? j / 3 : j).toArray();
    factors = Arrays.stream(groups).mapToDouble(g -> 0.5 + g % 3).toArray();
    scales = IntStream.range(0, columns).mapToDouble(j -> standardize ? deviation(j) : 1).toArray();
    lower = new double[columns];
    upper = new double[columns];
    double infinity = Double.POSITIVE_INFINITY;
    double[][] boxes = {
      {-infinity, infinity},
      {0, infinity},
      {-infinity, 0},
      {-0.1, 0.2},
      {0.05, 0.3},
      {-infinity, -0.02},
      {0.1, 0.1},
      {0, 0}
    };
    int kinds = random.nextInt(3) == 0 ? 1 : boxes.length;
    for (int j = 0; j < columns; j++) {
      double[] box = boxes[j < 8 && random.nextBoolean() ? random.nextInt(kinds) : 0];
      lower[j] = box[0] / units[j];
      upper[j] = box[1] / units[j];
    }
    withinRatio = new double[] {0, 0, 0.3, 1}[random.nextInt(4)];
  }

  static boolean isKinked(String loss) {
    return loss.equals("absolute") || loss.equals("quantile");
  }

  double deviation(int j) {
    double mean = IntStream.range(0, rows).mapToDouble(i -> weights[i] * x[i][j]).sum();
    return Math.sqrt(
        IntStream.range(0, rows).mapToDouble(i -> weights[i] * Math.pow(x[i][j] - mean, 2)).sum());
  }

  Glm model() {
    DenseMatrix dense = DenseMatrix.ofRows(x);
    Glm model =
        Glm.of(loss, sparse ? compressed() : dense, y)
            .weights(weights)
            .offsets(offsets)
            .penaltyFactors(factors)
            .bounds(Bounds.of(lower, upper))
            .l1Ratio(l1Ratio)
            .intercept(intercept)
            .standardize(standardize);
    return grouped ? model.groups(groups).withinGroupRatio(withinRatio) : model;
  }

  DataMatrix compressed() {
    int[] starts = new int[rows + 1], at = new int[rows * columns];
    double[] values = new double[at.length];
    for (int i = 0, k = 0; i < rows; starts[++i] = k) {
      for (int j = 0; j < columns; j++) {
        at[k] = j;
        values[k] = x[i][j];
        k += x[i][j] != 0 ? 1 : 0;
      }
    }
    return SparseMatrix.ofRows(
        columns, starts, Arrays.copyOf(at, starts[rows]), Arrays.copyOf(values, starts[rows]));
  }

  boolean isFeasible(double[] w) {
    return IntStream.range(0, columns).allMatch(j -> lower[j] <= w[j] && w[j] <= upper[j]);
  }

  double objective(double[] w, double b, double lambda) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      double z = b + offsets[i];
      for (int j = 0; j < columns; j++) {
        z += w[j] * x[i][j];
      }
      sum += weights[i] > 0 ? weights[i] * loss(loss, z, y[i]) : 0;
    }
    double[] squares = new double[columns], sizes = new double[columns];
    for (int j = 0; j < columns; j++) {
      squares[groups[j]] += Math.pow(factors[j] * scales[j] * w[j], 2);
      sizes[groups[j]]++;
      sum += lambda * l1Ratio * withinRatio * factors[j] * scales[j] * Math.abs(w[j]);
      sum += lambda * (1 - l1Ratio) * factors[j] * Math.pow(scales[j] * w[j], 2) / 2;
    }
    for (int g = 0; g < columns; g++) {
      sum += lambda * l1Ratio * (1 - withinRatio) * Math.sqrt(sizes[g] * squares[g]);
    }
    return sum;
  }

  static double loss(String loss, double z, double target) {
    double miss = Math.abs(z - target);
    return switch (loss) {
      case "squared" -> miss * miss / 2;
      case "huber" -> miss < 1 ? miss * miss / 2 : miss - 0.5;
      case "absolute" -> miss;
      case "quantile" -> miss / 2;
      case "logistic" -> Math.log1p(Math.exp(z)) - target * z;
      case "poisson" -> Math.exp(z) - target - (target > 0 ? target * (z - Math.log(target)) : 0);
      case "gamma" -> target * Math.exp(-z) - 1 + z - Math.log(target);
      default -> throw new AssertionError(loss);
    };
  }

  /** Returns the least objective among feasible moves of many lengths, alone and in pairs. */
  double leastNearby(Fit fit, Random random) {
    double least = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < 300; trial++) {
      double[] w = fit.coefficients();
      double length = Math.pow(10, -5 * random.nextDouble());
      double b =
          fit.intercept() + (intercept && trial % 3 == 0 ? length * random.nextGaussian() : 0);
      int first = random.nextInt(columns);
      for (int j = first; j < Math.min(columns, first + random.nextInt(4)); j++) {
        double moved = w[j] + length * random.nextGaussian() / deviation(j);
        w[j] = Math.max(lower[j], Math.min(upper[j], moved));
      }
      least = Math.min(least, objective(w, b, fit.lambda()));
    }
    return least;
  }
}
