package dev.nadir.glm.method;

import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Coupling;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.InterceptElimination;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The columns under consideration, their coefficients, and the loss's quadratic model over them.
 * Centring by the curvature-weighted means eliminates the intercept from that model.
 */
final class WorkingSet {
  /**
   * From this size on, the Hessian goes if it has so many entries per stored one of its columns.
   */
  private static final int MIN_NAIVE_COLUMNS = 600, MAX_ENTRIES_PER_STORED = 4;

  /** A Hessian takes a Gram matrix for each pair of outputs, so it serves no more than these. */
  private static final int MAX_OUTPUTS = 16;

  /** A ridge term has the Hessian factored for every lambda, so it goes sooner. */
  private static final double MAX_WITH_RIDGE = 1.25;

  /** A refresh leaves a row's curvature as it was if it has changed by less than this share. */
  private static final double NEGLIGIBLE_CHANGE = 0.2;

  /** With more than this share of the rows changed, the Hessian is computed anew. */
  private static final double MAX_UPDATED = 0.4;

  /** Replaces new curvatures by their changes that matter, and counts those. */
  private static final Fused CHANGES =
      Fused.define(
          f -> {
            Term next = f.vector(), last = f.vector(), change = next.minus(last), zero = Term.of(0);
            Term negligible = f.parameter().times(next.max(last));
            f.store(next, negligible.ifLess(change.abs(), change, zero));
            f.sum(negligible.ifLess(change.abs(), Term.of(1), zero));
          });

  int[] columns = {};
  double[] values = {};

  /** Null once it has grown too large, and the columns themselves must serve. */
  @Nullable SetHessian hessian;

  /** By column of the data; valid for members. */
  final double[] centres;

  /** The rows' weights in the Hessian, and their sum. */
  final Vector curvatures;

  double totalCurvature;

  /** The rest of the Hessian by z, where the curvatures are not all of it. */
  @Nullable Coupling coupling;

  private final LossOracle oracle;
  private final Problem problem;

  private final boolean[] member;
  private @Nullable Vector changes;

  /** The share of the rows that the last refresh read. */
  double refreshedShare = 1;

  /** Starts empty, with the curvature's bound or, if there is none, its value at the start. */
  WorkingSet(Run run, LossOracle oracle, Coefficients start) {
    this.oracle = oracle;
    problem = oracle.problem;

    centres = problem.standardization.centres.clone();
    member = new boolean[centres.length];
    curvatures = oracle.memory.vector(oracle.matrix.rows());
    hessian = problem.family.outputs() <= MAX_OUTPUTS ? new SetHessian(run, oracle) : null;
    totalCurvature = problem.family.curvatureBound();
    if (Double.isFinite(totalCurvature)) {
      curvatures.setScaled(totalCurvature, oracle.datafit.weights());
      coupling = oracle.datafit.coupling().orElse(null);
    } else {
      oracle.stayAtOrMoveTo(start);
      refresh();
    }
  }

  int size() {
    return columns.length;
  }

  boolean contains(int column) {
    return member[column];
  }

  /** Returns the prediction, without the intercept, that these values make at the centres. */
  double atCentres(double[] coefficients) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += centres[columns[k]] * coefficients[k];
    }
    return sum;
  }

  /** Returns whether, with these columns more, the Hessian would dwarf the columns or the heap. */
  boolean wouldOutgrowHessian(int[] entering) {
    long size = (long) size() + entering.length, stored = 0;
    if (hessian == null || size < MIN_NAIVE_COLUMNS) {
      return false;
    }
    for (int k = 0; k < size; k++) {
      stored += problem.stored(k < size() ? columns[k] : entering[k - size()]);
    }
    // Block sweeps read the whole Hessian, where products read each feature once for all outputs.
    stored /= problem.regularizer.isSeparable() ? 1 : problem.family.outputs();
    boolean refactors = problem.regularizer.isSeparable() && problem.net.l1Ratio < 1;
    return size * size > (refactors ? MAX_WITH_RIDGE : MAX_ENTRIES_PER_STORED) * stored
        || !hessian.hasRoomFor((int) size);
  }

  /** Appends columns with zero coefficients. */
  void add(int[] added) {
    if (added.length > 0) {
      list(added);
      centre(added);
      if (hessian != null) {
        hessian.extend(columns, this::gram);
      }
    }
  }

  /** Appends columns, and leaves their part of the Hessian to the caller. */
  void list(int[] added) {
    int old = size();
    columns = Arrays.copyOf(columns, old + added.length);
    values = Arrays.copyOf(values, columns.length);
    System.arraycopy(added, 0, columns, old, added.length);
    for (int j : added) {
      member[j] = true;
    }
  }

  private void gram(int[] left, int[] right, double[] out) {
    if (coupling instanceof InterceptElimination several) {
      new StackedGram(oracle, several, left, right, centres, out).compute();
    } else if (coupling != null) {
      CoupledGram.block(oracle, coupling, left, right, centres, out);
    } else {
      oracle.matrix.gram(left, right, curvatures, centres, out);
    }
  }

  private void centre(int[] chosen) {
    if (problem.family.shape() != Family.Shape.QUADRATIC
        && problem.response.hasIntercept
        && problem.family.outputs() == 1
        && chosen.length > 0) {
      Dense.place(
          Dense.scaled(1 / totalCurvature, oracle.correlations(chosen, curvatures)),
          chosen,
          centres);
    }
  }

  /**
   * Renews the model where the oracle stands, by an update if few rows' curvatures have changed.
   */
  void refresh() {
    if (hessian != null && size() > 0 && coupling == null && update(hessian)) {
      return;
    }
    refreshedShare = 1;
    oracle.datafit.curvatures(curvatures);
    coupling = oracle.datafit.coupling().orElse(null);
    totalCurvature = curvatures.sum();
    centre(columns);
    if (hessian != null) {
      hessian.recompute(columns, this::gram);
    }
  }

  private boolean update(SetHessian held) {
    Vector change = changes == null ? oracle.memory.vector(curvatures.size()) : changes;
    changes = change;
    oracle.datafit.curvatures(change);
    double changed = CHANGES.reduce(new double[] {NEGLIGIBLE_CHANGE}, change, curvatures);
    // With none changed, what is slow is the sum of the small changes.
    if (changed == 0 || changed > MAX_UPDATED * change.size()) {
      return false;
    }
    refreshedShare = changed / change.size();
    double[] old = centres.clone();
    curvatures.addScaled(1, change);
    totalCurvature = curvatures.sum();
    centre(columns);
    double[] shift = Dense.plus(Dense.pick(centres, columns), -1, Dense.pick(old, columns));
    held.update(columns, change, old, shift, totalCurvature);
    return true;
  }

  /** Keeps the members at these positions, which must increase. */
  void retain(int[] positions) {
    for (int j : columns) {
      member[j] = false;
    }
    columns = Indices.pick(columns, positions);
    values = Dense.pick(values, positions);
    for (int j : columns) {
      member[j] = true;
    }
    if (hessian != null) {
      hessian.retain(positions);
    }
  }

  /** Returns a guess at the values with each stopped at its kinks and bounds. */
  double[] withinPieces(double[] guess) {
    double[] point = new double[size()];
    for (int k = 0; k < point.length; k++) {
      point[k] = problem.regularizer.withinPiece(columns[k], values[k], guess[k]);
    }
    return point;
  }
}
