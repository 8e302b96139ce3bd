package dev.nadir.kernel;

import dev.nadir.kernel.internal.Projections;
import dev.nadir.kernel.internal.VectorPrograms;
import java.util.List;

/**
 * A vector in a backend's memory. Operations write to {@code this}, which may also be an argument.
 * NaN propagates through every operation.
 *
 * <p>The default methods are {@link Fused} programs; a backend overrides those it can do faster.
 */
public non-sealed interface Vector extends Operand {
  /** Returns the number of entries. */
  int size();

  /**
   * Returns the entries for reading, valid until the next operation on this vector. A CPU backend
   * returns its own storage, a device a staging array that it reuses.
   */
  double[] read();

  /** Returns an array to fill and pass to {@link #write}, which a CPU backend need not copy. */
  double[] buffer();

  /** Replaces the entries. */
  void write(double[] values);

  /** Returns a copy of the entries. */
  default double[] toArray() {
    return read().clone();
  }

  /** Sets every entry to {@code value}. */
  default void fill(double value) {
    VectorPrograms.FILL.on(this).run(value);
  }

  /** Sets this to x. */
  default void copyFrom(Vector x) {
    VectorPrograms.COPY.on(this, x).run();
  }

  /** Sets this to a·x. */
  default void setScaled(double a, Vector x) {
    VectorPrograms.SCALE.on(this, x).run(a);
  }

  /** Adds a·x to this. */
  default void addScaled(double a, Vector x) {
    setCombination(1, this, a, x);
  }

  /** Sets this to a·x + b·y. */
  default void setCombination(double a, Vector x, double b, Vector y) {
    VectorPrograms.COMBINE.on(this, x, y).run(a, b);
  }

  /** Returns the inner product with x. */
  default double dot(Vector x) {
    return VectorPrograms.DOT.reduce(this, x);
  }

  /** Returns the inner product with each vector; a CPU backend reads this one only once. */
  default double[] dotEach(List<Vector> vectors) {
    return vectors.stream().mapToDouble(this::dot).toArray();
  }

  /** Sets this to a·x plus the weighted sum of other vectors, of which this must not be one. */
  default void setCombination(double a, Vector x, double[] weights, List<Vector> vectors) {
    setScaled(a, x);
    for (int k = 0; k < vectors.size(); k++) {
      addScaled(weights[k], vectors.get(k));
    }
  }

  /** Returns the sum of the entries. */
  default double sum() {
    return VectorPrograms.SUM.reduce(this);
  }

  /** Returns the sum of the magnitudes. */
  default double norm1() {
    return VectorPrograms.NORM_1.reduce(this);
  }

  /** Returns the Euclidean norm, free of overflow and underflow in the squares. */
  default double norm2() {
    return VectorPrograms.norm2(this);
  }

  /** Returns the largest magnitude, or 0 if there are no entries. */
  default double normInf() {
    return Math.max(0, VectorPrograms.NORM_INF.reduce(this));
  }

  /** Sets this to x with every magnitude reduced by {@code threshold}, stopping at zero. */
  default void softThreshold(Vector x, double threshold) {
    VectorPrograms.SOFT_THRESHOLD.on(this, x).run(threshold);
  }

  /** Sets this to the point nearest x with lower ≤ this ≤ upper. */
  default void projectOnBox(Vector x, Vector lower, Vector upper) {
    VectorPrograms.CLAMP.on(this, x, lower, upper).run();
  }

  /** Sets this to the point nearest x whose Euclidean norm is at most {@code radius}. */
  default void projectOnL2Ball(Vector x, double radius) {
    double norm = x.norm2();
    setScaled(norm <= radius ? 1 : radius / norm, x);
  }

  /**
   * Sets this to the point nearest x whose magnitudes sum to at most {@code radius}; to NaN
   * throughout if x is not finite.
   */
  default void projectOnL1Ball(Vector x, double radius) {
    Projections.onL1Ball(x, radius, this);
  }

  /**
   * Sets this to the non-negative point nearest x that sums to {@code total}; to NaN throughout if
   * x is not finite.
   */
  default void projectOnSimplex(Vector x, double total) {
    Projections.onSimplex(x, total, this);
  }

  /**
   * Sets this to x with all but its {@code count} largest magnitudes zeroed; ties go to the first.
   */
  default void projectOnSparse(Vector x, int count) {
    Projections.onSparse(x, count, this);
  }
}
