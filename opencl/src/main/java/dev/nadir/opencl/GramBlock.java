package dev.nadir.opencl;

import dev.nadir.internal.Indices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The columns of a block of a Gram matrix, as they are stored, and their centres. */
final class GramBlock {
  /** The right ones, and then the left. */
  final int[] columns;

  final double[] centres;
  final int right, left;
  final boolean symmetric;

  private GramBlock(int[] columns, double[] centres, int right, boolean symmetric) {
    this.columns = columns;
    this.centres = centres;
    this.right = right;
    this.symmetric = symmetric;
    left = columns.length - right;
  }

  /** Takes positions among the chosen columns, and centres by position. */
  static GramBlock of(int[] chosen, int[] left, int[] right, double @Nullable [] centres) {
    int[] both = Arrays.copyOf(right, right.length + left.length);
    System.arraycopy(left, 0, both, right.length, left.length);
    double[] picked = new double[both.length];
    if (centres != null) {
      Arrays.setAll(picked, k -> centres[both[k]]);
    }
    return new GramBlock(Indices.pick(chosen, both), picked, right.length, left == right);
  }

  /** Returns the block of the left columns from..to. */
  GramBlock band(int from, int to) {
    int[] some = Arrays.copyOf(columns, right + to - from);
    double[] theirs = Arrays.copyOf(centres, some.length);
    System.arraycopy(columns, right + from, some, right, to - from);
    System.arraycopy(centres, right + from, theirs, right, to - from);
    return new GramBlock(some, theirs, right, symmetric && to - from == left);
  }
}
