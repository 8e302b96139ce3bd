package dev.nadir.glm.method;

import dev.nadir.glm.Coefficients;
import dev.nadir.glm.Problem;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.OrderStatistics;
import java.util.Arrays;

/**
 * Guesses which columns matter at a lambda, like the sequential strong rule (Tibshirani and others,
 * 2012). A wrong guess costs time, never correctness.
 */
final class FeatureRanking {
  private static final int MIN_ADDED = 64;

  /** The scores above which a column enters the working set, and stays in it. */
  private static final double ENTER = 0.98, STAY = 0.92;

  private final Problem problem;
  private final WorkingSet set;
  private final Backend backend;

  /**
   * Each column's score, or its block's, over its l1 threshold: above 1 it violates the KKT
   * conditions at zero.
   */
  private final double[] scores;

  private final int[] candidates;

  FeatureRanking(Problem problem, WorkingSet set, Backend backend) {
    this.backend = backend;
    this.problem = problem;
    this.set = set;
    scores = new double[problem.columns];
    candidates = new int[problem.columns];
  }

  /**
   * Scores the correlations, continued by {@code ahead} times their change since {@code earlier}.
   */
  void score(double lambda, double[] correlations, double[] earlier, double ahead) {
    ArrayKernels.of(backend)
        .combine(1 + ahead, correlations, -ahead, earlier, scores, 0, scores.length);
    problem.net.scores(scores, scores);
    problem.regularizer.overThresholds(scores, lambda);
  }

  /** Returns the best outsiders, in order of column, at most doubling the support. */
  int[] entering(int support) {
    int count = 0;
    for (int j = 0; j < scores.length; j++) {
      if (scores[j] > ENTER && !set.contains(j)) {
        candidates[count++] = j;
      }
    }
    double cutoff = cutoff(count, Math.max(MIN_ADDED, support));
    int kept = 0;
    for (int c = 0; c < count; c++) {
      candidates[kept] = candidates[c];
      kept += scores[candidates[c]] >= cutoff ? 1 : 0;
    }
    return Arrays.copyOf(candidates, kept);
  }

  /** Returns the least score among the best few of the first candidates. */
  private double cutoff(int count, int few) {
    return count <= few
        ? 0
        : OrderStatistics.select(Dense.pick(scores, Arrays.copyOf(candidates, count)), count - few);
  }

  /**
   * Returns the positions in the working set that are still worth their cost: the support, and at
   * most as many others.
   */
  int[] staying() {
    int[] needed =
        problem.regularizer.withBlocks(new Coefficients(set.columns, set.values, 0).columns);
    for (int j : needed) {
      scores[j] = Double.POSITIVE_INFINITY;
    }
    int count = 0;
    for (int j : set.columns) {
      candidates[count] = j;
      count += scores[j] <= STAY ? 0 : 1;
    }
    double cutoff =
        Math.max(
            Math.nextUp(STAY), cutoff(count, needed.length + Math.max(MIN_ADDED, needed.length)));
    int[] positions = new int[set.size()];
    int kept = 0;
    for (int k = 0; k < positions.length; k++) {
      positions[kept] = k;
      kept += scores[set.columns[k]] < cutoff ? 0 : 1;
    }
    return Arrays.copyOf(positions, kept);
  }
}
