package dev.nadir.spark;

import java.util.stream.IntStream;

/** What one round over all rows and columns tells about a point. */
final class Evaluation {
  final double[] point;
  final double loss;
  final double objective;

  /** Of the loss alone. */
  final double[] gradient;

  /** Each class's share of the gradient, from which a balanced dual point's products follow. */
  final double[][] gradientByClass;

  /** The magnitude of each class's share of the mean residual. */
  final double[] residualByClass;

  private final ScaledProblem problem;

  Evaluation(
      ScaledProblem problem,
      double[] point,
      double loss,
      double[][] gradientByClass,
      double[] residualByClass) {
    this.problem = problem;
    this.point = point;
    this.loss = loss;
    this.gradientByClass = gradientByClass;
    this.residualByClass = residualByClass;
    objective = loss + problem.coordinates().mapToDouble(j -> problem.penalty(j, point[j])).sum();
    gradient = new double[point.length];
    for (double[] share : gradientByClass) {
      for (int j = 0; j < gradient.length; j++) {
        gradient[j] += share[j];
      }
    }
  }

  /** Returns the length of the objective's shortest subgradient along some coordinates. */
  double violation(IntStream coordinates) {
    return Math.sqrt(coordinates.mapToDouble(this::violation).map(v -> v * v).sum());
  }

  private double violation(int j) {
    return point[j] == 0
        ? Math.max(0, Math.abs(gradient[j]) - problem.l1[j])
        : gradient[j] + Math.copySign(problem.l1[j], point[j]) + problem.l2[j] * point[j];
  }
}
