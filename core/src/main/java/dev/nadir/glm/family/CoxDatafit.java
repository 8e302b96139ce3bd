package dev.nadir.glm.family;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.Optional;

/**
 * The partial likelihood in two sweeps over the sorted rows. Each risk set's sum is kept relative
 * to its own largest z, so none overflows or vanishes.
 */
final class CoxDatafit extends HostDatafit {
  /** A row's curvature is at least this share of its expected and observed events. */
  private static final double MIN_CURVATURE = 1e-6;

  private final RiskSets sets;
  private final Response response;

  /**
   * By group: the weight of its events, and its risk set's largest z and sum of weight·exp(z −
   * that).
   */
  private final double[] failures, tops, sums;

  /** By row: weight·exp(z − its group's top), and its expected events. */
  private final double[] risks, expected;

  private final double[] z;
  private double loss;

  CoxDatafit(RiskSets sets, Response response, Workspace memory) {
    super(response.weights, memory);
    this.sets = sets;
    this.response = response;
    failures = sets.failures(response.weights);
    tops = new double[failures.length];
    sums = new double[failures.length];
    z = new double[response.rows()];
    risks = new double[z.length];
    expected = new double[z.length];
  }

  @Override
  double evaluate(double[] products, double[] out) {
    for (int i = 0; i < z.length; i++) {
      z[i] = response.weights[i] > 0 ? products[i] + response.offset(i) : Double.NEGATIVE_INFINITY;
    }
    loss = 0;
    for (int g = failures.length - 1; g >= 0; g--) {
      loss += addGroup(g);
    }
    double hazard = 0;
    for (int g = 0; g < failures.length; g++) {
      hazard = hazard * carry(g) + hazardOf(g);
      for (int k = sets.starts[g]; k < sets.starts[g + 1]; k++) {
        int i = sets.order[k];
        expected[i] = risks[i] * hazard;
        out[i] = observed(i) - expected[i];
      }
    }
    loss = Math.max(0, loss);
    return loss;
  }

  /** Adds a group to the later ones' risk set, and returns its loss. */
  private double addGroup(int g) {
    boolean last = g == failures.length - 1;
    double later = last ? -Double.MAX_VALUE : tops[g + 1], top = later;
    for (int k = sets.starts[g]; k < sets.starts[g + 1]; k++) {
      top = Math.max(top, z[sets.order[k]]);
    }
    double sum = last ? 0 : top == later ? sums[g + 1] : sums[g + 1] * Math.exp(later - top),
        below = 0;
    for (int k = sets.starts[g]; k < sets.starts[g + 1]; k++) {
      int i = sets.order[k];
      risks[i] = response.weights[i] * Math.exp(z[i] - top);
      sum += risks[i];
      below += observed(i) > 0 ? observed(i) * (top - z[i]) : 0;
    }
    tops[g] = top;
    sums[g] = sum;
    return failures[g] > 0 ? below + failures[g] * Math.log(sum / failures[g]) : 0;
  }

  private double observed(int row) {
    return sets.events[row] ? response.weights[row] : 0;
  }

  private double hazardOf(int g) {
    return failures[g] > 0 ? failures[g] / sums[g] : 0;
  }

  /**
   * Returns what turns a hazard relative to the last group's top into one relative to this one's.
   */
  private double carry(int g) {
    return g == 0 || tops[g] == tops[g - 1] ? 1 : Math.exp(tops[g] - tops[g - 1]);
  }

  @Override
  public void curvatures(Vector out) {
    out.write(diagonal(out.buffer()));
  }

  private double[] diagonal(double[] diagonal) {
    double squares = 0;
    for (int g = 0; g < failures.length; g++) {
      squares = squares * carry(g) * carry(g) + (failures[g] > 0 ? hazardOf(g) / sums[g] : 0);
      for (int k = sets.starts[g]; k < sets.starts[g + 1]; k++) {
        int i = sets.order[k];
        diagonal[i] =
            Math.max(
                expected[i] - risks[i] * risks[i] * squares,
                MIN_CURVATURE * (expected[i] + observed(i)));
      }
    }
    return diagonal;
  }

  @Override
  public Optional<Coupling> coupling() {
    double[] squares = new double[z.length], carries = Dense.filled(z.length, 1);
    for (int g = 0; g < failures.length; g++) {
      squares[sets.starts[g]] = failures[g] > 0 ? hazardOf(g) / sums[g] : 0;
      carries[sets.starts[g]] = carry(g);
    }
    return Optional.of(
        new RiskSetHessian(
            sets.order,
            Dense.pick(risks, sets.order),
            Dense.pick(expected, sets.order),
            squares,
            carries,
            Arrays.stream(diagonal(new double[z.length])).sum()));
  }

  /**
   * The conjugate of each risk set's log-sum-exp is an entropy. At scale s it is taken at s times
   * the fitted distribution plus 1 − s times that of the events, which differs from a multiple of
   * the fitted one in the events' rows alone.
   */
  @Override
  public LossDual dual(double explained) {
    double[] ratios = new double[z.length], weights = new double[z.length];
    int count = 0;
    for (int g = 0; g < failures.length; g++) {
      for (int k = sets.starts[g]; k < sets.starts[g + 1]; k++) {
        int i = sets.order[k];
        if (observed(i) > 0) {
          weights[count] = observed(i);
          ratios[count++] = hazardOf(g) * risks[i] / observed(i);
        }
      }
    }
    return new Entropy(loss + explained, Arrays.copyOf(weights, count), ratios);
  }

  /**
   * By event: its weight, and its fitted share of its risk set over its share of the events there.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Entropy(double atOne, double[] weights, double[] ratios) implements LossDual {
    @Override
    public double at(double s) {
      double dual = s * atOne, mixing = timesLog(s);
      for (int e = 0; e < weights.length && s < 1; e++) {
        dual += weights[e] * (timesLog(s * ratios[e]) - timesLog(1 - s + s * ratios[e]) - mixing);
      }
      return dual;
    }
  }

  /**
   * The information sums the risk sets' covariances. By Welford's update, each row adds to those
   * that hold it one term in its distance from the mean of the later rows.
   */
  Information information() {
    double[] roots = new double[z.length], shares = new double[z.length];
    for (int g = failures.length - 1; g >= 0; g--) {
      double sum = g == failures.length - 1 ? 0 : sums[g + 1] * carry(g + 1);
      for (int k = sets.starts[g + 1] - 1; k >= sets.starts[g]; k--) {
        int i = sets.order[k];
        if (risks[i] > 0) {
          roots[i] = Math.sqrt(expected[i] * sum / (sum + risks[i]));
          sum += risks[i];
          shares[i] = risks[i] / sum;
        }
      }
    }
    int[] latestFirst = new int[z.length];
    Arrays.setAll(latestFirst, k -> sets.order[z.length - 1 - k]);
    return new Information(latestFirst, roots, shares, Double.NaN, 0);
  }
}
