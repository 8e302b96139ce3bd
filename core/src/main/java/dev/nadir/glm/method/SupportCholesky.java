package dev.nadir.glm.method;

import dev.nadir.linalg.UpdatableCholesky;
import dev.nadir.solve.Run;
import java.util.Arrays;

/** The Cholesky factor of a working set's Hessian over some of its members, as they come and go. */
final class SupportCholesky {
  /** Factoring takes k³/6 multiply-adds, about seven times as fast as those of a sweep. */
  private static final double FACTOR_SPEED = 40;

  /** A removal rotates half the square of the rows below it, four times as slowly as a sweep. */
  private static final double REMOVAL_COST = 2;

  /** The position in the working set of each row of the factor. */
  int[] members = {};

  private final Run run;
  private final UpdatableCholesky factor;
  private double removalCost;

  SupportCholesky(Run run) {
    this.run = run;
    factor = new UpdatableCholesky(run.backend());
  }

  /** Returns the cost of factoring so many members, in entries of a coordinate sweep. */
  static double cost(double members) {
    return members * members * members / FACTOR_SPEED;
  }

  int size() {
    return factor.size();
  }

  /** Returns whether removals have by now cost more than a new factor, in a better order, would. */
  boolean isWorn() {
    return removalCost > cost(size());
  }

  /** Returns whether rounding has outweighed the damping, which spoils all later rows. */
  boolean isIndefinite() {
    return factor.isIndefinite();
  }

  void clear() {
    removalCost = 0;
    factor.clear();
  }

  /**
   * Adds members, with {@code ridge} added to their diagonal entries of the Hessian. An interrupted
   * run adds only some.
   */
  void append(int[] positions, double[][] hessian, double[] ridge, double damping) {
    int old = size();
    if (old + positions.length > members.length) {
      members = Arrays.copyOf(members, 2 * (old + positions.length));
    }
    System.arraycopy(positions, 0, members, old, positions.length);
    factor.append(
        positions.length,
        (row, out, at) -> {
          gather(hessian[members[row]], members, row + 1, out, at);
          out[at + row] += ridge[row - old];
        },
        damping,
        () -> run.interruption().isPresent());
  }

  static void gather(double[] hessianRow, int[] members, int count, double[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] = hessianRow[members[i]];
    }
  }

  void remove(int row) {
    factor.remove(row);
    removalCost += REMOVAL_COST * (size() - row) * (size() - row);
    System.arraycopy(members, row + 1, members, row, size() - row);
  }

  /** Overwrites b, which has an entry per row, with the inverse Hessian times b. */
  void solve(double[] b) {
    factor.solve(b);
  }
}
