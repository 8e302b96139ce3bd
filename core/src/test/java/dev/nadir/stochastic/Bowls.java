package dev.nadir.stochastic;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Terms Σ c[i][j]·(x[j] − z[i][j])²/2, whose constants and minimum are known exactly. */
final class Bowls {
  static final int TERMS = 20;
  static final int SIZE = 4;

  /** Every curvature lies between these. */
  static final double CONVEXITY = 1, SMOOTHNESS = 4;

  final FiniteSum sum = new FiniteSum(TERMS, this::evaluate);
  final double[] optimum = new double[SIZE];

  private final double[][] curvatures = new double[TERMS][];
  private final double[][] centres = new double[TERMS][];
  private final double[] meanCurvatures = new double[SIZE];

  Bowls() {
    Random random = new Random(5);
    for (int i = 0; i < TERMS; i++) {
      curvatures[i] = random.doubles(SIZE, CONVEXITY, SMOOTHNESS).toArray();
      centres[i] = random.doubles(SIZE, -0.5, 1).toArray();
      for (int j = 0; j < SIZE; j++) {
        meanCurvatures[j] += curvatures[i][j] / TERMS;
        optimum[j] += curvatures[i][j] * centres[i][j] / TERMS;
      }
    }
    Arrays.setAll(optimum, j -> optimum[j] / meanCurvatures[j]);
  }

  static double[] start() {
    return new double[] {-0.5, -0.5, -0.5, -0.5};
  }

  private double evaluate(int i, double[] x, double[] gradient) {
    double value = 0;
    for (int j = 0; j < SIZE; j++) {
      gradient[j] += curvatures[i][j] * (x[j] - centres[i][j]);
      value += curvatures[i][j] * Math.pow(x[j] - centres[i][j], 2) / 2;
    }
    return value;
  }

  double gap(double[] x) {
    return IntStream.range(0, SIZE)
        .mapToDouble(j -> meanCurvatures[j] * Math.pow(x[j] - optimum[j], 2) / 2)
        .sum();
  }

  double squaredError(double[] x) {
    return IntStream.range(0, SIZE).mapToDouble(j -> Math.pow(x[j] - optimum[j], 2)).sum();
  }

  double meanSquaredGradient(double[] x) {
    double total = 0;
    for (int i = 0; i < TERMS; i++) {
      double[] gradient = new double[SIZE];
      evaluate(i, x, gradient);
      total += Arrays.stream(gradient).map(g -> g * g).sum();
    }
    return total / TERMS;
  }

  /** Returns a bound on {@link #meanSquaredGradient} over the unit ball. */
  double gradientBound() {
    return Math.pow(Math.sqrt(meanSquaredGradient(new double[SIZE])) + SMOOTHNESS, 2);
  }

  double[] optimumWithL1(double weight) {
    return IntStream.range(0, SIZE)
        .mapToDouble(j -> Math.max(0, optimum[j] - weight / meanCurvatures[j]))
        .toArray();
  }
}
