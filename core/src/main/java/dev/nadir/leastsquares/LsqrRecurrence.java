package dev.nadir.leastsquares;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.function.BiConsumer;

/**
 * The iterates of LSQR (Paige and Saunders, 1982) for (‖A·x − b‖² + lambda·‖x‖²)/2, from zero. They
 * grow in length, and the norms that it reports come from the recurrence, at no cost.
 */
final class LsqrRecurrence {
  final Vector x;

  private final BiConsumer<Vector, Vector> multiply, multiplyTransposed;
  private final Vector u, image, v, w, transposedImage;
  private double lambda, alpha, rhoBar, phiBar, dampedSquares, matrixNorm;

  /** Each product takes its input, then its output. */
  LsqrRecurrence(
      Workspace memory,
      int rows,
      int columns,
      BiConsumer<Vector, Vector> multiply,
      BiConsumer<Vector, Vector> multiplyTransposed) {
    this.multiply = multiply;
    this.multiplyTransposed = multiplyTransposed;
    u = memory.vector(rows);
    image = memory.vector(rows);
    x = memory.vector(columns);
    v = memory.vector(columns);
    w = memory.vector(columns);
    transposedImage = memory.vector(columns);
  }

  void start(double[] b, double lambda) {
    this.lambda = lambda;
    x.fill(0);
    u.write(b);
    phiBar = normalize(u);
    multiplyTransposed.accept(u, v);
    alpha = normalize(v);
    w.copyFrom(v);
    rhoBar = alpha;
    dampedSquares = 0;
    matrixNorm = alpha;
  }

  private static double normalize(Vector vector) {
    double length = vector.norm2();
    vector.setScaled(length > 0 ? 1 / length : 0, vector);
    return length;
  }

  /** Takes a step, and returns the root of what it removes from twice the objective. */
  double step() {
    multiply.accept(v, image);
    u.setCombination(1, image, -alpha, u);
    double beta = normalize(u);
    matrixNorm = Math.max(matrixNorm, Math.hypot(alpha, beta));
    multiplyTransposed.accept(u, transposedImage);
    v.setCombination(1, transposedImage, -beta, v);
    alpha = normalize(v);
    // One rotation removes the ridge row, and another the subdiagonal.
    double undamped = Math.hypot(rhoBar, Math.sqrt(lambda));
    dampedSquares += lambda * Math.pow(phiBar / undamped, 2);
    phiBar *= rhoBar / undamped;
    double rho = Math.hypot(undamped, beta);
    double cos = undamped / rho, sin = beta / rho;
    double phi = cos * phiBar;
    x.addScaled(phi / rho, w);
    w.setCombination(1, v, -sin * alpha / rho, w);
    rhoBar = -cos * alpha;
    phiBar *= sin;
    return Math.abs(phi);
  }

  double objective() {
    return (phiBar * phiBar + dampedSquares) / 2;
  }

  double gradientNorm() {
    return Math.abs(phiBar * rhoBar);
  }

  /** Returns a lower bound on the spectral norm of A, which is close after a few steps. */
  double matrixNorm() {
    return matrixNorm;
  }

  /** Returns the direction of the gradient, as a unit vector of either sign. */
  Vector gradientDirection() {
    return v;
  }
}
