package dev.nadir.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The coordinates that may move, and the loss's Hessian over them for as long as they are few
 * enough. A wrong choice costs rounds, never correctness: the gap covers every column.
 */
final class WorkingSet {
  /** The Hessian of this many dense columns costs a few passes, like the rounds it may save. */
  private static final int FEWEST_ADDED = 256;

  /** A column this near its threshold is taken along, as fetching it later would cost a round. */
  private static final double NEAR = 0.8;

  private final ScaledProblem problem;
  private final int mostWithHessian;
  private final BitSet contained = new BitSet();
  private final List<double[]> triangle = new ArrayList<>();
  private int[] members = {};
  private boolean hasHessian;

  /** Where the Hessian is taken. Rows added later use it too, which keeps it semi-definite. */
  private double[] anchor;

  WorkingSet(ScaledProblem problem, int mostWithHessian, double[] start) {
    this.problem = problem;
    this.mostWithHessian = mostWithHessian;
    hasHessian = mostWithHessian > 0;
    anchor = start;
  }

  int[] members() {
    return members;
  }

  IntStream outsiders() {
    return problem.coordinates().filter(j -> !contained.get(j));
  }

  boolean hasHessian() {
    return hasHessian;
  }

  /** Returns the Hessian's entry for two positions among the members. */
  double hessian(int a, int b) {
    return triangle.get(Math.max(a, b))[Math.min(a, b)];
  }

  /** Adds the most promising outsiders, and tells whether every old member could stay. */
  boolean grow(Evaluation at) {
    int[] entering = entering(at);
    if (hasHessian && members.length + entering.length > mostWithHessian) {
      renew(at);
      return false;
    }
    add(entering);
    return true;
  }

  /** Starts again from the coordinates that matter here, with the Hessian taken here. */
  void renew(Evaluation at) {
    IntStream staying = Arrays.stream(members).filter(j -> at.point[j] != 0 || pull(at, j) > NEAR);
    int[] next = IntStream.concat(staying, Arrays.stream(entering(at))).toArray();
    contained.clear();
    triangle.clear();
    members = new int[0];
    anchor = at.point;
    hasHessian = next.length <= mostWithHessian;
    add(next);
  }

  private void add(int[] entering) {
    int from = members.length;
    members = IntStream.concat(Arrays.stream(members), Arrays.stream(entering)).toArray();
    Arrays.stream(entering).forEach(contained::set);
    if (hasHessian && entering.length > 0) {
      Collections.addAll(triangle, problem.hessianRows(anchor, members, from));
    }
  }

  /** With a Hessian to pay for, the support may at most triple. Ties all enter. */
  private int[] entering(Evaluation at) {
    // The first gradient says little about which columns will matter, so none is ruled out by it.
    boolean first = hasHessian && members.length == 0;
    int[] near = outsiders().filter(j -> first || pull(at, j) > NEAR).toArray();
    int support = (int) Arrays.stream(members).filter(j -> at.point[j] != 0).count();
    int most = Math.max(Math.min(FEWEST_ADDED, mostWithHessian), 2 * support);
    if (!hasHessian || near.length <= most) {
      return near;
    }
    double cutoff =
        Arrays.stream(near).mapToDouble(j -> pull(at, j)).sorted().toArray()[near.length - most];
    return Arrays.stream(near).filter(j -> pull(at, j) >= cutoff).toArray();
  }

  /** Above 1, a zero coordinate wants to move. */
  private double pull(Evaluation at, int j) {
    return problem.l1[j] > 0 ? Math.abs(at.gradient[j]) / problem.l1[j] : Double.POSITIVE_INFINITY;
  }
}
