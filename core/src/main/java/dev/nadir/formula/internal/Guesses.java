package dev.nadir.formula.internal;

import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.Random;

/**
 * Random values for a curve's parameters, in the data's units. Sizes come from {@link Dimensions}.
 * A shift, such as m in x − m or c in c − k·x, is often put where its sum changes sign in the data.
 */
public final class Guesses {
  private static final double NEGATIVE_CHANCE = 0.25;

  /** A difference mostly marks a place in the data; a sum, like k + x, often has no zero there. */
  private static final double DIFFERENCE_ZERO_CHANCE = 0.85, SUM_ZERO_CHANCE = 0.4;

  /** Standard deviations of the logarithm of a size: the usual one, and that of a long shot. */
  private static final double SPREAD = 1, WIDE_SPREAD = 4, WIDE_CHANCE = 0.15;

  /** The chance that a column's size is that of one of its values, and not part of its range. */
  private static final double VALUE_CHANCE = 0.3;

  private final Graph graph;
  private final int root, parameters, rows;
  private final double[][] columns, exponents;
  private final double[] ranges;
  private final double targetSize;
  private final boolean[] readsData;

  /** The graph's variables are the parameters, then the columns. */
  public Guesses(Graph graph, int root, int parameters, double[][] columns, double[] target) {
    this.graph = graph;
    this.root = root;
    this.parameters = parameters;
    this.columns = columns;
    rows = target.length;
    exponents = Dimensions.exponents(graph, root, parameters, columns.length);
    ranges = Arrays.stream(columns).mapToDouble(Guesses::range).toArray();
    targetSize = Dense.largest(target);
    readsData = new boolean[root + 1];
    for (int k = 0; k <= root; k++) {
      Node node = graph.node(k);
      readsData[k] =
          node.operation().isLeaf()
              ? node.operation() == Operation.VARIABLE && node.first() >= parameters
              : readsData[node.first()] || readsData[node.second()];
    }
  }

  private static double range(double[] column) {
    var values = Arrays.stream(column).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  /** Returns a copy of the point in which each NaN is replaced by a finite guess. */
  public double[] complete(double[] partial, Random random) {
    double[] point = partial.clone();
    boolean[] open = new boolean[parameters];
    for (int j = 0; j < parameters; j++) {
      open[j] = Double.isNaN(partial[j]);
      if (open[j]) {
        point[j] = (random.nextDouble() < NEGATIVE_CHANCE ? -1 : 1) * size(j, random);
      }
    }
    for (int k = 0; k <= root; k++) {
      Node node = graph.node(k);
      if (node.operation() == Operation.ADD || node.operation() == Operation.SUBTRACT) {
        boolean sum = node.operation() == Operation.ADD;
        placeShift(node.first(), node.second(), sum, point, open, random);
        placeShift(node.second(), node.first(), sum, point, open, random);
      }
    }
    return point;
  }

  private double size(int parameter, Random random) {
    double log = exponents[columns.length + 1][parameter];
    log += exponents[columns.length][parameter] * logOrZero(targetSize);
    for (int c = 0; c < columns.length; c++) {
      // Log-uniform between the whole range and the mean distance between rows.
      double length = ranges[c] * Math.pow(rows, -random.nextDouble());
      double value = Math.abs(columns[c][random.nextInt(rows)]);
      boolean byValue = value > 0 && (length == 0 || random.nextDouble() < VALUE_CHANCE);
      log += exponents[c][parameter] * logOrZero(byValue ? value : length);
    }
    log += random.nextGaussian() * (random.nextDouble() < WIDE_CHANCE ? WIDE_SPREAD : SPREAD);
    double size = Math.exp(log);
    return size > 0 && Double.isFinite(size) ? size : 1;
  }

  private static double logOrZero(double size) {
    return size > 0 && Double.isFinite(size) ? Math.log(size) : 0;
  }

  private void placeShift(
      int shift, int other, boolean sum, double[] point, boolean[] open, Random random) {
    Node node = graph.node(shift);
    int j = node.first();
    if (node.operation() != Operation.VARIABLE
        || j >= parameters
        || !open[j]
        || !readsData[other]) {
      return;
    }
    open[j] = false;
    if (random.nextDouble() < (sum ? SUM_ZERO_CHANCE : DIFFERENCE_ZERO_CHANCE)) {
      // Between two rows, since a zero on a row may be a pole or a kink.
      int row = random.nextInt(rows);
      double part = random.nextDouble();
      double value =
          part * value(other, point, row) + (1 - part) * value(other, point, (row + 1) % rows);
      if (Double.isFinite(value)) {
        point[j] = sum ? -value : value;
      }
    }
  }

  private double value(int last, double[] point, int row) {
    double[] values = new double[last + 1];
    for (int k = 0; k <= last; k++) {
      Node node = graph.node(k);
      int first = node.first();
      values[k] =
          switch (node.operation()) {
            case CONSTANT -> node.constant();
            case VARIABLE -> first < parameters ? point[first] : columns[first - parameters][row];
            default -> node.operation().apply(values[first], values[node.second()]);
          };
    }
    return values[last];
  }
}
