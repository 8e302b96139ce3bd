package dev.nadir.glm.method;

import dev.nadir.glm.family.Family;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Work;

/** Guesses what a fit will ask of its backend. */
public final class ExpectedWork {
  /** The full passes that screening leaves of one lambda, and of a path. */
  private static final double ONE_LAMBDA = 5, PATH = 30;

  /** Folds share their passes, which makes each about this many times dearer. */
  private static final double SHARED = 2;

  /** A first-order method makes about this many times as many. */
  private static final double FIRST_ORDER = 30;

  /**
   * However sparse the data, its Hessians are dense; this side is worth vector code, but no device.
   */
  private static final int MAX_COUNTED_SIDE = 1024;

  private ExpectedWork() {}

  /** Takes the number of paths, which is 0 for one lambda. */
  public static Work of(DataMatrix features, Family family, String solver, int paths) {
    long side = Math.min(MAX_COUNTED_SIDE, Math.min(features.rows(), features.columns()));
    long entries = Math.max(features.storedEntries(), side * side);
    double passes = paths == 0 ? ONE_LAMBDA : paths == 1 ? PATH : SHARED * PATH;
    if (FitMethods.isGeneral(solver)) {
      return new Work(entries, FIRST_ORDER * passes, 0);
    }
    if (paths == 0 || !CovarianceUpdates.suit(features, family)) {
      return new Work(entries, passes, 0);
    }
    // The host computes a sparse Gram matrix.
    return features instanceof SparseMatrix
        ? Work.onCpu(entries)
        : new Work(entries, paths, entries / 2.0 * features.columns());
  }
}
