package dev.nadir.glm.method;

import dev.nadir.glm.penalty.ElasticNet;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.UpdatableCholesky;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The Newton system of the group lasso, over the coefficients that are neither zero nor on a bound.
 */
final class GroupNewton {
  /** Makes dependent columns solvable. */
  private static final double FIRST_DAMPING = 1e-12;

  /** What the damping is multiplied by, for the next factor, if rounding has outweighed it. */
  private static final double MORE_DAMPING = 100;

  /** Gathering the system and taking a step cost as much as this many sweeps. */
  private static final double MIN_SWEEPS = 4;

  /** A row of the system: a member of a group, whose first row is {@code firstRow}. */
  private record Row(PlacedGroup group, int member, int firstRow, double size) {}

  private final Run run;
  private final ElasticNet net;
  private final WorkingSet set;
  private final SetHessian hessian;
  private final UpdatableCholesky factor;
  private int[] positions = {};
  private double damping = FIRST_DAMPING;

  GroupNewton(Run run, ElasticNet net, WorkingSet set, SetHessian hessian) {
    this.hessian = hessian;
    this.net = net;
    this.set = set;
    this.run = run;
    factor = new UpdatableCholesky(run.backend());
  }

  boolean isFactored() {
    return factor.size() > 0;
  }

  void clear() {
    factor.clear();
  }

  private boolean isFree(int position) {
    return net.isInterior(set.columns[position], set.values[position]);
  }

  /** Returns the cost of {@link #factor}, in entries of a sweep. */
  double cost() {
    int count = 0;
    for (int k = 0; k < set.size(); k++) {
      count += isFree(k) ? 1 : 0;
    }
    return SupportCholesky.cost(count) + MIN_SWEEPS * count * count;
  }

  void factor(List<PlacedGroup> groups, double lambda) {
    List<Row> rows = new ArrayList<>();
    for (PlacedGroup group : groups) {
      double size = group.group.size(group.gather(set.values, group.w));
      for (int k = 0, first = rows.size(); k < group.positions.length; k++) {
        if (isFree(group.positions[k])) {
          rows.add(new Row(group, k, first, size));
        }
      }
    }
    positions = rows.stream().mapToInt(row -> row.group.positions[row.member]).toArray();
    factor.clear();
    factor.append(
        positions.length,
        (i, out, at) -> {
          SupportCholesky.gather(hessian.rows[positions[i]], positions, i + 1, out, at);
          Row row = rows.get(i);
          for (int j = row.firstRow; j <= i; j++) {
            out[at + j] +=
                row.group.group.curvature(
                    row.member, rows.get(j).member, row.group.w, row.size, lambda);
          }
        },
        damping,
        () -> run.interruption().isPresent());
    if (factor.isIndefinite()) {
      damping = Math.min(1, MORE_DAMPING * damping);
      factor.clear();
    }
    positions = Arrays.copyOf(positions, factor.size());
  }

  /** Returns a direction of descent. With an old factor, those that are no longer free stay. */
  double[] direction(double[] negativeGradient) {
    double[] descent = negativeGradient.clone();
    for (int k = 0; k < descent.length; k++) {
      descent[k] = isFree(k) ? descent[k] : 0;
    }
    double[] solved = Dense.pick(descent, positions);
    factor.solve(solved);
    double[] direction = new double[descent.length];
    for (int i = 0; i < solved.length; i++) {
      direction[positions[i]] = isFree(positions[i]) ? solved[i] : 0;
    }
    return direction;
  }
}
