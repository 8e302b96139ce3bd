package dev.nadir.linalg.sparse;

import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The multifrontal LDLᵀ factorisation of a sparse symmetric matrix, which may be indefinite. One
 * analysis serves every matrix of a pattern. An entry off the diagonal is given in one triangle,
 * and repeated entries are summed.
 */
public final class SparseLdl {
  private static final int EQUILIBRATIONS = 3, MAX_REFINEMENTS = 5;

  /**
   * Beyond its own size, a front takes this many delayed columns, or one dense row would gather
   * all.
   */
  private static final int MAX_DELAYED = 256;

  private final int size;
  private final int[] rows, columns;
  private final AssemblyTree tree;
  private final BooleanSupplier stop;

  private SparseLdl(int size, int[] rows, int[] columns, BooleanSupplier stop) {
    this.size = size;
    this.rows = rows;
    this.columns = columns;
    this.stop = stop;
    tree = new AssemblyTree(size, rows, columns, stop);
  }

  /**
   * Orders a pattern, which is not copied.
   *
   * @param stop asked during long work; once true, it must stay so
   * @throws IllegalArgumentException if the factor would not fit in the heap
   */
  public static SparseLdl analyse(int size, int[] rows, int[] columns, BooleanSupplier stop) {
    return new SparseLdl(size, rows, columns, stop);
  }

  /** Factors the matrix with these entries. Returns none if stopped, or if one is not finite. */
  public Optional<Factor> factor(double[] values) {
    if (stop.getAsBoolean() || !Dense.isFinite(values)) {
      return Optional.empty();
    }
    Factor factor = new Factor(values);
    return factor.eliminate() ? Optional.of(factor) : Optional.empty();
  }

  /** A factorisation, with the numbers of negative and zero eigenvalues. */
  public final class Factor {
    private final double[] scales = Dense.filled(size, 1), scaled;
    private final Front[] fronts = new Front[tree.parent.length];
    private int negatives, zeros;

    /** Ruiz's scaling brings the largest entry of each row near 1. */
    private Factor(double[] values) {
      scaled = values.clone();
      double[] factors = new double[size];
      for (int pass = 0; pass < EQUILIBRATIONS; pass++) {
        Arrays.fill(factors, 0);
        for (int e = 0; e < scaled.length; e++) {
          double entry = Math.abs(scaled[e]);
          factors[rows[e]] = entry > factors[rows[e]] ? entry : factors[rows[e]];
          factors[columns[e]] = entry > factors[columns[e]] ? entry : factors[columns[e]];
        }
        for (int i = 0; i < size; i++) {
          factors[i] = factors[i] > 0 ? 1 / Math.sqrt(factors[i]) : 1;
          scales[i] *= factors[i];
        }
        for (int e = 0; e < scaled.length; e++) {
          scaled[e] = scaled[e] * factors[rows[e]] * factors[columns[e]];
        }
      }
    }

    public int negatives() {
      return negatives;
    }

    public int zeros() {
      return zeros;
    }

    private boolean eliminate() {
      int[] firstChild = new int[fronts.length], sibling = new int[fronts.length];
      int[] place = new int[size], indices = new int[size];
      int[] delayed = new int[fronts.length];
      Arrays.fill(firstChild, -1);
      for (int f = 0; f < fronts.length; f++) {
        int count = include(tree.columns[f], 0, tree.columns[f].length, indices, place, 0);
        for (int c = firstChild[f]; c >= 0; c = sibling[c]) {
          count =
              include(
                  fronts[c].indices, fronts[c].eliminated, fronts[c].summed, indices, place, count);
        }
        int summed = count;
        for (int c = firstChild[f]; c >= 0; c = sibling[c]) {
          count =
              include(
                  fronts[c].indices,
                  fronts[c].summed,
                  fronts[c].indices.length,
                  indices,
                  place,
                  count);
        }
        for (int e : tree.entries[f]) {
          count = include(rows, e, e + 1, indices, place, count);
          count = include(columns, e, e + 1, indices, place, count);
        }
        Require.heap(16.0 * count * count, "the factor of this sparse matrix");
        Front front = new Front(Arrays.copyOf(indices, count), summed);
        for (int e : tree.entries[f]) {
          front.add(place[rows[e]], place[columns[e]], scaled[e]);
        }
        for (int c = firstChild[f]; c >= 0; c = sibling[c]) {
          fronts[c].passTo(front, place);
        }
        int up = tree.parent[f];
        if (!front.eliminate(
            stop, up >= 0 && delayed[up] < MAX_DELAYED + 2 * tree.columns[up].length)) {
          return false;
        }
        fronts[f] = front;
        negatives += front.negatives;
        zeros += front.zeros;
        if (up >= 0) {
          sibling[f] = firstChild[up];
          firstChild[up] = f;
          delayed[up] += front.summed - front.eliminated;
        }
      }
      return true;
    }

    /** Solves with iterative refinement, for as long as that lowers the residual tenfold. */
    public double[] solve(double[] right) {
      double[] b = Dense.each(right, scales), x = substitute(b), residual = residual(b, x);
      double error = Dense.largest(residual);
      for (int pass = 0; pass < MAX_REFINEMENTS && error > 1e-15 * Dense.largest(b); pass++) {
        double[] next = Dense.plus(x, 1, substitute(residual));
        residual = residual(b, next);
        double left = Dense.largest(residual);
        x = left < error ? next : x;
        error = left < error / 10 ? left : 0;
      }
      return Dense.each(x, scales);
    }

    private double[] substitute(double[] b) {
      double[] x = b.clone();
      for (Front front : fronts) {
        front.forward(x);
      }
      for (int f = fronts.length - 1; f >= 0; f--) {
        fronts[f].backward(x);
      }
      return x;
    }

    private double[] residual(double[] b, double[] x) {
      double[] residual = b.clone();
      for (int e = 0; e < scaled.length; e++) {
        residual[rows[e]] -= scaled[e] * x[columns[e]];
        residual[columns[e]] -= rows[e] == columns[e] ? 0 : scaled[e] * x[rows[e]];
      }
      return residual;
    }
  }

  /** Appends to a set those of a range of indices that it lacks, and returns its new size. */
  private static int include(int[] from, int first, int end, int[] set, int[] place, int size) {
    int count = size;
    for (int k = first; k < end; k++) {
      int index = from[k];
      if (place[index] >= count || set[place[index]] != index) {
        place[index] = count;
        set[count++] = index;
      }
    }
    return count;
  }
}
