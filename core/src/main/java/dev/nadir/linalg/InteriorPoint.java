package dev.nadir.linalg;

/**
 * Mehrotra's predictor-corrector method for a convex quadratic q(x) plus Σ max(upper·r, lower·r)
 * over the residuals r = A·x − y. The dual u stays strictly between the lower and upper slopes.
 */
public final class InteriorPoint {
  /** The problem's algebra. */
  public interface Algebra {
    /** Returns A·x − y. */
    double[] residuals(double[] x);

    /** Returns ∇q(x) + Aᵀ·u. */
    double[] gradient(double[] x, double[] u);

    /** Prepares to solve with this positive diagonal R; false if that is impossible. */
    boolean factor(double[] resistance);

    /** Returns dx, then du, with ∇²q·dx + Aᵀ·du = −gradient and A·dx − R·du = −offset. */
    double[][] solve(double[] gradient, double[] offset);
  }

  public final double[] x, u;

  private final Algebra algebra;

  /**
   * The distances from u to the upper and lower slope, kept apart so that they keep their digits.
   */
  private final double[] headroom, legroom;

  /** The positive and negative parts of the residuals. */
  private final double[] over, under;

  /** Starts at x, with {@code excess} as a guess of how far its objective is from the optimum. */
  public InteriorPoint(Algebra algebra, double[] x, double[] lower, double[] upper, double excess) {
    this.algebra = algebra;
    this.x = x;
    headroom = Dense.scaled(0.5, Dense.plus(upper, -1, lower));
    legroom = headroom.clone();
    u = Dense.plus(lower, 1, legroom);
    over = new double[u.length];
    under = new double[u.length];
    double[] r = algebra.residuals(x);
    for (int i = 0; i < r.length; i++) {
      double margin = excess / r.length / headroom[i];
      over[i] = Math.max(0, r[i]) + margin;
      under[i] = Math.max(0, -r[i]) + margin;
    }
  }

  /** Returns the duality gap that would hold if all the equations did. */
  public double complementarity() {
    return Dense.dot(over, headroom) + Dense.dot(under, legroom);
  }

  /** Returns how near u[i] is to a slope, as a share of their distance: near 0 unless r[i] is 0. */
  public double slack(int i) {
    return Math.min(headroom[i], legroom[i]) / (headroom[i] + legroom[i]);
  }

  /** Takes one step; false if rounding has made that impossible. */
  public boolean step() {
    double[] resistance = Dense.over(over, headroom);
    Dense.add(resistance, 1, Dense.over(under, legroom));
    if (!algebra.factor(resistance)) {
      return false;
    }
    double[] r = algebra.residuals(x);
    double[] gradient = algebra.gradient(x, u);
    Move affine = new Move(r, gradient, new double[r.length], new double[r.length]);
    double now = complementarity();
    double target = now / (2.0 * r.length) * Math.pow(affine.complementarity() / now, 3);
    double[] above = new double[r.length];
    double[] below = new double[r.length];
    for (int i = 0; i < r.length; i++) {
      above[i] = target + affine.dOver[i] * affine.du[i];
      below[i] = target - affine.dUnder[i] * affine.du[i];
    }
    Move move = new Move(r, gradient, above, below);
    double length = Math.min(1, 0.995 * move.longest);
    if (!(length > 0) || !Dense.isFinite(move.dx, move.du)) {
      return false;
    }
    Dense.add(x, length, move.dx);
    Dense.add(u, length, move.du);
    Dense.add(headroom, -length, move.du);
    Dense.add(legroom, length, move.du);
    Dense.add(over, length, move.dOver);
    Dense.add(under, length, move.dUnder);
    return true;
  }

  /** The Newton step that aims over·headroom and under·legroom at given values. */
  private final class Move {
    final double[] dx, du, dOver, dUnder;
    final double longest;

    Move(double[] r, double[] gradient, double[] above, double[] below) {
      double[] offset = new double[r.length];
      for (int i = 0; i < r.length; i++) {
        offset[i] = r[i] - above[i] / headroom[i] + below[i] / legroom[i];
      }
      double[][] solution = algebra.solve(gradient, offset);
      dx = solution[0];
      du = solution[1];
      dOver = above;
      dUnder = below;
      double fastest = 0;
      for (int i = 0; i < r.length; i++) {
        dOver[i] = (above[i] + over[i] * du[i]) / headroom[i] - over[i];
        dUnder[i] = (below[i] - under[i] * du[i]) / legroom[i] - under[i];
        fastest = Math.max(fastest, Math.max(du[i] / headroom[i], -du[i] / legroom[i]));
        fastest = Math.max(fastest, Math.max(-dOver[i] / over[i], -dUnder[i] / under[i]));
      }
      longest = 1 / fastest;
    }

    double complementarity() {
      double t = Math.min(1, longest);
      double sum = 0;
      for (int i = 0; i < du.length; i++) {
        sum += (over[i] + t * dOver[i]) * (headroom[i] - t * du[i]);
        sum += (under[i] + t * dUnder[i]) * (legroom[i] + t * du[i]);
      }
      return sum;
    }
  }
}
