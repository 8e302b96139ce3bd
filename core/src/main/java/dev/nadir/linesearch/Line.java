package dev.nadir.linesearch;

/**
 * A function along a ray: φ(s) = f(x + s·d). Asking twice running about one step costs one call.
 */
public interface Line {
  /** Returns φ(step) − φ(0); +∞ outside the function's domain. */
  double change(double step);

  /** Returns φ′(step). The slope at 0 is always free. */
  double slope(double step);

  /** Returns the longest step allowed. */
  default double longest() {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns how far the highest of this point and the {@code memory} before it is above φ(0). */
  default double headroom(int memory) {
    return 0;
  }
}
