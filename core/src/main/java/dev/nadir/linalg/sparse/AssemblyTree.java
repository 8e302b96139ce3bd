package dev.nadir.linalg.sparse;

import dev.nadir.internal.Require;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** The symbolic analysis of a symmetric pattern: which columns each frontal matrix eliminates. */
final class AssemblyTree {
  /** A front this small also takes its parent's column, since its overhead outweighs the fill. */
  private static final int SMALL_FRONT = 8;

  /** By front, with children before parents: its columns, and the matrix entries that it takes. */
  final int[][] columns, entries;

  /** By front; −1 at a root. */
  final int[] parent;

  AssemblyTree(int size, int[] rowOf, int[] columnOf, BooleanSupplier stop) {
    int[][] adjacency = adjacency(size, rowOf, columnOf);
    int[] order = MinimumDegree.order(adjacency, stop), place = new int[size];
    for (int k = 0; k < size; k++) {
      place[order[k]] = k;
    }
    // Row k of the factor is the union of the paths from its entries up the elimination tree.
    int[] above = new int[size], below = new int[size], seen = new int[size];
    Arrays.fill(above, -1);
    long fill = 0;
    for (int k = 0; k < size && (k % 256 < 255 || !stop.getAsBoolean()); k++) {
      seen[k] = k;
      for (int neighbour : adjacency[order[k]]) {
        for (int j = place[neighbour]; j < k && seen[j] != k; j = above[j]) {
          seen[j] = k;
          below[j]++;
          fill++;
          above[j] = above[j] < 0 ? k : above[j];
        }
      }
      // The fronts that wait for their parents may take as much again, twice over.
      Require.heap(24.0 * fill, "the factor of this sparse matrix");
    }
    int[] frontOf = new int[size];
    parent = fronts(above, below, frontOf);
    int[] frontOfColumn = new int[size], frontOfEntry = new int[rowOf.length];
    Arrays.setAll(frontOfColumn, j -> frontOf[place[j]]);
    Arrays.setAll(frontOfEntry, e -> frontOf[Math.min(place[rowOf[e]], place[columnOf[e]])]);
    columns = grouped(frontOfColumn, parent.length);
    entries = grouped(frontOfEntry, parent.length);
  }

  /** Merges chains of the elimination tree, and returns the parents of those fronts. */
  private static int[] fronts(int[] above, int[] below, int[] frontOf) {
    int size = above.length, count = 0;
    int[] chain = new int[size], parents = new int[size];
    boolean[] merged = new boolean[size];
    for (int j = 0; j < size; j++) {
      int up = above[j];
      merged[j] =
          up >= 0
              && chain[up] == 0
              && (below[j] == below[up] + 1 || chain[j] + below[up] + 2 <= SMALL_FRONT);
      if (merged[j]) {
        chain[up] = chain[j] + 1;
      } else {
        frontOf[j] = count++;
      }
    }
    for (int j = size - 1; j >= 0; j--) {
      if (merged[j]) {
        frontOf[j] = frontOf[above[j]];
      } else {
        parents[frontOf[j]] = above[j] < 0 ? -1 : frontOf[above[j]];
      }
    }
    return Arrays.copyOf(parents, count);
  }

  private static int[][] adjacency(int size, int[] rowOf, int[] columnOf) {
    int[] ends = Arrays.copyOf(rowOf, 2 * rowOf.length), seen = new int[size];
    System.arraycopy(columnOf, 0, ends, rowOf.length, rowOf.length);
    int[][] lists = grouped(ends, size);
    Arrays.fill(seen, -1);
    for (int node = 0; node < size; node++) {
      int count = 0;
      seen[node] = node;
      for (int end : lists[node]) {
        int other = ends[(end + rowOf.length) % ends.length];
        if (seen[other] != node) {
          seen[other] = node;
          lists[node][count++] = other;
        }
      }
      lists[node] = Arrays.copyOf(lists[node], count);
    }
    return lists;
  }

  /** Returns for each key the positions that hold it. */
  private static int[][] grouped(int[] keys, int count) {
    int[] sizes = new int[count];
    for (int key : keys) {
      sizes[key]++;
    }
    int[][] groups = new int[count][];
    Arrays.setAll(groups, key -> new int[sizes[key]]);
    for (int k = keys.length - 1; k >= 0; k--) {
      groups[keys[k]][--sizes[keys[k]]] = k;
    }
    return groups;
  }
}
