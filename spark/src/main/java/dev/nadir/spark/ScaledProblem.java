package dev.nadir.spark;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The fit as the driver sees it: one coordinate per column, as if each were centred and of unit
 * spread, and last the intercept. The executors' data is never changed, so sparse rows stay sparse.
 */
final class ScaledProblem {
  /** A deviation this small beside the mean is rounding. */
  private static final double CONSTANT = 1e-14;

  final boolean logistic;
  final boolean hasRidge;

  /** The intercept's coordinate, which is also the number of features. */
  final int intercept;

  /** The penalty on a coordinate u is l1·|u| + l2·u²/2. */
  final double[] l1, l2;

  private final Cluster cluster;
  private final double totalWeight;
  private final double targetMean;
  private final double targetShift;
  private final double[] centres;

  /** One over the spread, or 0 for a column that stays out of the fit. */
  private final double[] units;

  ScaledProblem(Cluster cluster, DataSummary data, boolean logistic, PenalizedParams<?> params) {
    this.cluster = cluster;
    this.logistic = logistic;
    hasRidge = params.getElasticNetParam() < 1;
    intercept = data.features();
    totalWeight = data.targets.weight();
    targetMean = data.targets.mean(0);
    if (logistic && data.targets.variance(0) == 0) {
      throw new IllegalArgumentException(
          "logistic regression needs two classes, but every label is " + Math.round(targetMean));
    }
    if (!Double.isFinite(targetMean * targetMean + data.targets.variance(0))) {
      throw new IllegalArgumentException("the labels are too large to square; rescale them");
    }
    targetShift = params.getFitIntercept() && !logistic ? targetMean : 0;
    centres = new double[intercept + 1];
    units = new double[intercept + 1];
    l1 = new double[intercept + 1];
    l2 = new double[intercept + 1];
    units[intercept] = params.getFitIntercept() ? 1 : 0;
    scaleFeatures(data, params);
  }

  private void scaleFeatures(DataSummary data, PenalizedParams<?> params) {
    double lasso = params.getRegParam() * params.getElasticNetParam();
    double ridge = params.getRegParam() * (1 - params.getElasticNetParam());
    boolean standardize = params.getStandardization();
    for (int j = 0; j < intercept; j++) {
      double mean = data.columns.mean(j);
      double deviation = Math.sqrt(data.columns.variance(j));
      if (!Double.isFinite(mean * mean + deviation)) {
        throw new IllegalArgumentException(
            "the feature at index " + j + " holds NaN, an infinity or a value too large to square");
      }
      boolean varies = deviation > CONSTANT * Math.abs(mean);
      centres[j] = isFitted(intercept) ? mean : 0;
      double spread = Math.hypot(varies ? deviation : 0, mean - centres[j]);
      if (spread > 0) {
        units[j] = 1 / spread;
        double factor = (!standardize ? 1 : varies ? deviation : spread) / spread;
        l1[j] = lasso * factor;
        l2[j] = ridge * factor * factor;
      }
    }
  }

  boolean isFitted(int coordinate) {
    return units[coordinate] > 0;
  }

  IntStream coordinates() {
    return IntStream.rangeClosed(0, intercept).filter(this::isFitted);
  }

  /** Returns the best point that uses no feature. */
  double[] interceptOnly() {
    double[] point = new double[intercept + 1];
    if (logistic && isFitted(intercept)) {
      point[intercept] = Math.log(targetMean / (1 - targetMean));
    }
    return point;
  }

  double penalty(int coordinate, double value) {
    return l1[coordinate] * Math.abs(value) + l2[coordinate] * value * value / 2;
  }

  /** Returns the coefficients, and last the intercept, in the units of the data. */
  double[] model(double[] point) {
    double[] model = unscaled(point);
    model[intercept] += targetShift;
    return model;
  }

  private double[] unscaled(double[] point) {
    double[] coefficients = new double[point.length];
    Arrays.setAll(coefficients, j -> point[j] * units[j]);
    for (int j = 0; j < intercept; j++) {
      coefficients[intercept] -= centres[j] * coefficients[j];
    }
    return coefficients;
  }

  /** Takes a round to find the mean loss and its gradient over all columns. */
  Evaluation evaluate(double[] point) {
    double[] sums = means(point, BlockSums.lossAndGradients(logistic, targetShift));
    double[][] byClass = new double[logistic ? 2 : 1][point.length];
    for (int c = 0; c < byClass.length; c++) {
      int start = c * point.length;
      Arrays.setAll(
          byClass[c], j -> (sums[start + j] - centres[j] * sums[start + intercept]) * units[j]);
    }
    double[] residuals = new double[byClass.length];
    Arrays.setAll(residuals, c -> Math.abs(sums[c * point.length + intercept]));
    return new Evaluation(this, point, sums[sums.length - 1], byClass, residuals);
  }

  /** Takes a round to find the rows of the Hessian's lower triangle from one member on. */
  double[][] hessianRows(double[] point, int[] members, int from) {
    double[] chosenCentres = Arrays.stream(members).mapToDouble(j -> centres[j]).toArray();
    double[] sums = means(point, BlockSums.hessianRows(logistic, members, chosenCentres, from));
    double[][] rows = new double[members.length - from][];
    for (int a = from, at = 0; a < members.length; a++) {
      rows[a - from] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        rows[a - from][b] = sums[at++] * units[members[a]] * units[members[b]];
      }
    }
    return rows;
  }

  /** Takes a round to find the weighted means of some terms over all rows. */
  double[] means(double[] point, Cluster.Sums terms) {
    return Arrays.stream(cluster.sum(unscaled(point), terms)).map(s -> s / totalWeight).toArray();
  }
}
