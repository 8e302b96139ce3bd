package dev.nadir.linalg.sparse;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/**
 * A fill-reducing order by approximate minimum degree on the quotient graph (Amestoy, Davis and
 * Duff, 1996), without supervariables. Dense rows go last.
 */
final class MinimumDegree {
  private static final int[] NONE = {};

  /** By node: its uneliminated neighbours, and the elements that it belongs to. */
  private final int[][] neighbours, elements;

  /** By element, which takes the number of its pivot; empty once it is absorbed. */
  private final int[][] members;

  private final int[] degree, mark, outside, outsideMark, order;
  private final boolean[] gone;
  private final PriorityQueue<Long> queue = new PriorityQueue<>();
  private int done, left;

  private MinimumDegree(int[][] adjacency) {
    int n = adjacency.length;
    neighbours = new int[n][];
    elements = new int[n][];
    members = new int[n][];
    Arrays.fill(elements, NONE);
    degree = new int[n];
    mark = new int[n];
    outside = new int[n];
    outsideMark = new int[n];
    order = new int[n];
    gone = new boolean[n];
    left = n;
    for (int i = 0; i < n; i++) {
      if (adjacency[i].length > 10 * Math.sqrt(n)) {
        gone[i] = true;
        order[--left] = i;
      }
    }
    for (int i = 0; i < n; i++) {
      neighbours[i] = unmarked(adjacency[i].clone(), -1);
      if (!gone[i]) {
        enqueue(i, neighbours[i].length);
      }
    }
  }

  /** Returns the nodes in their order of elimination; if stopped, the rest are in any order. */
  static int[] order(int[][] adjacency, BooleanSupplier stop) {
    MinimumDegree graph = new MinimumDegree(adjacency);
    while (graph.left > 0) {
      long key = graph.queue.remove();
      int node = (int) key;
      if (!graph.gone[node] && key >>> 32 == graph.degree[node]) {
        int reach = graph.eliminate(node);
        if (reach == graph.left || (reach > 32 && stop.getAsBoolean())) {
          graph.appendRest();
        }
      }
    }
    return graph.order;
  }

  private void enqueue(int node, int itsDegree) {
    degree[node] = itsDegree;
    queue.add((long) itsDegree << 32 | node);
  }

  private void take(int node) {
    gone[node] = true;
    order[done++] = node;
    left--;
  }

  private void appendRest() {
    for (int node = 0; node < gone.length; node++) {
      if (!gone[node]) {
        take(node);
      }
    }
  }

  /** Returns the size of the new element. */
  private int eliminate(int pivot) {
    take(pivot);
    int[] reach = reach(pivot);
    members[pivot] = reach;
    for (int node : reach) {
      for (int element : elements[node]) {
        if (outsideMark[element] != done) {
          outsideMark[element] = done;
          outside[element] = members[element].length;
        }
        outside[element]--;
      }
    }
    for (int node : reach) {
      neighbours[node] = unmarked(neighbours[node], done);
      long bound = neighbours[node].length + reach.length - 1L;
      int[] kept = new int[elements[node].length + 1];
      int count = 0;
      for (int element : elements[node]) {
        if (outside[element] > 0) {
          kept[count++] = element;
          bound += outside[element];
        } else {
          members[element] = NONE;
        }
      }
      kept[count++] = pivot;
      elements[node] = Arrays.copyOf(kept, count);
      if (Math.min(bound, left - 1) != degree[node]) {
        enqueue(node, (int) Math.min(bound, left - 1));
      }
    }
    return reach.length;
  }

  /** Marks and returns the nodes that the pivot touches, and absorbs its elements. */
  private int[] reach(int pivot) {
    int most = neighbours[pivot].length;
    for (int element : elements[pivot]) {
      most += members[element].length;
    }
    int[] reach = new int[most];
    int count = collect(neighbours[pivot], reach, 0);
    for (int element : elements[pivot]) {
      count = collect(members[element], reach, count);
      members[element] = NONE;
    }
    return Arrays.copyOf(reach, count);
  }

  private int collect(int[] nodes, int[] reach, int first) {
    int count = first;
    for (int node : nodes) {
      if (!gone[node] && mark[node] != done) {
        mark[node] = done;
        reach[count++] = node;
      }
    }
    return count;
  }

  /** Overwrites its argument. */
  private int[] unmarked(int[] nodes, int stamp) {
    int count = 0;
    for (int k = 0; k < nodes.length; k++) {
      if (!gone[nodes[k]] && mark[nodes[k]] != stamp) {
        nodes[count++] = nodes[k];
      }
    }
    return count == nodes.length ? nodes : Arrays.copyOf(nodes, count);
  }
}
