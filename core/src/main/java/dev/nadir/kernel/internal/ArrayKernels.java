package dev.nadir.kernel.internal;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Term.Op;

/**
 * The innermost loops in plain Java: the reference that the SIMD backend overrides. They check
 * nothing; each array is followed by the offset of its first entry, and n is the count.
 */
public class ArrayKernels {
  private static final ArrayKernels SCALAR = new ArrayKernels();

  /** Returns the kernels for sequential work beside this backend. */
  public static ArrayKernels of(Backend backend) {
    return backend.host() instanceof CpuBackend cpu ? cpu.kernels : SCALAR;
  }

  public double dot(double[] x, int xAt, double[] y, int yAt, int n) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < n; i += 2) {
      even += x[xAt + i] * y[yAt + i];
      odd += x[xAt + i + 1] * y[yAt + i + 1];
    }
    return even + odd + (i < n ? x[xAt + i] * y[yAt + i] : 0);
  }

  /** Adds a·x to y. */
  public void axpy(double a, double[] x, int xAt, double[] y, int yAt, int n) {
    for (int i = 0; i < n; i++) {
      y[yAt + i] += a * x[xAt + i];
    }
  }

  /** Sets out to a·x + b·y. */
  public void combine(double a, double[] x, double b, double[] y, double[] out, int at, int n) {
    for (int i = at; i < at + n; i++) {
      out[i] = a * x[i] + b * y[i];
    }
  }

  private static void dot4(
      double[] a, int[] starts, int k, double[] r, int rAt, int n, double[] out) {
    int a0 = starts[k], a1 = starts[k + 1], a2 = starts[k + 2], a3 = starts[k + 3];
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int i = 0; i < n; i++) {
      double ri = r[rAt + i];
      s0 += a[a0 + i] * ri;
      s1 += a[a1 + i] * ri;
      s2 += a[a2 + i] * ri;
      s3 += a[a3 + i] * ri;
    }
    out[k] = s0;
    out[k + 1] = s1;
    out[k + 2] = s2;
    out[k + 3] = s3;
  }

  /** Sets out[k] to the product of r with the column that begins at starts[k], k < 8. */
  public void dot8(double[] a, int[] starts, double[] r, int rAt, int n, double[] out) {
    dot4(a, starts, 0, r, rAt, n, out);
    dot4(a, starts, 4, r, rAt, n, out);
  }

  /**
   * Adds to out[k] the product of r with the column at starts[k], over rows from..to, in 32 bits.
   */
  public void dot4(float[] a, int[] starts, float[] r, int from, int to, float[] out) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int i = from; i < to; i++) {
      s0 += a[a0 + i] * r[i];
      s1 += a[a1 + i] * r[i];
      s2 += a[a2 + i] * r[i];
      s3 += a[a3 + i] * r[i];
    }
    out[0] += s0;
    out[1] += s1;
    out[2] += s2;
    out[3] += s3;
  }

  /** Adds to out the columns at starts[k], each times x[k], in 32 bits. */
  public void axpy4(float[] a, int[] starts, float[] x, float[] out, int n) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    float x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3];
    for (int i = 0; i < n; i++) {
      out[i] += x0 * a[a0 + i] + x1 * a[a1 + i] + x2 * a[a2 + i] + x3 * a[a3 + i];
    }
  }

  /** Adds to out the columns that begin at starts[k], each times x[xAt + k], k < 4. */
  public void axpy4(double[] a, int[] starts, double[] x, int xAt, double[] out, int outAt, int n) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    double x0 = x[xAt], x1 = x[xAt + 1], x2 = x[xAt + 2], x3 = x[xAt + 3];
    for (int i = 0; i < n; i++) {
      out[outAt + i] += x0 * a[a0 + i] + x1 * a[a1 + i] + x2 * a[a2 + i] + x3 * a[a3 + i];
    }
  }

  /** Adds to out[k + c] the product of x with arrays[k + c], for c < 4, over n entries from at. */
  public void dotFour(double[][] arrays, int k, double[] x, int at, int n, double[] out) {
    for (int c = k; c < k + 4; c++) {
      out[c] += dot(x, at, arrays[c], at, n);
    }
  }

  /** Adds to y each arrays[k + c] times weights[k + c], for c < 4, over n entries from at. */
  public void addFour(double[][] arrays, int k, double[] weights, double[] y, int at, int n) {
    for (int c = k; c < k + 4; c++) {
      axpy(weights[c], arrays[c], at, y, at, n);
    }
  }

  /** Returns how many columns lie side by side in each row of a packed band. */
  public int bandWidth() {
    return 4;
  }

  /** Adds to out[outAt + c·bandWidth + k] the product of the band's column k with a's column c. */
  public void bandTimes4(double[] band, double[] a, int[] starts, int n, double[] out, int outAt) {
    for (int c = 0; c < 4; c++) {
      int start = starts[c];
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (int i = 0; i < n; i++) {
        double entry = a[start + i];
        s0 += band[4 * i] * entry;
        s1 += band[4 * i + 1] * entry;
        s2 += band[4 * i + 2] * entry;
        s3 += band[4 * i + 3] * entry;
      }
      out[outAt + 4 * c] += s0;
      out[outAt + 4 * c + 1] += s1;
      out[outAt + 4 * c + 2] += s2;
      out[outAt + 4 * c + 3] += s3;
    }
  }

  /** Turns the pairs (x, y) by a Givens rotation, writing the new x to out. */
  public void rotate(double cos, double sin, double[] x, double[] y, int yAt, double[] out, int n) {
    rotate(cos, sin, x, y, yAt, out, 0, n);
  }

  protected final void rotate(
      double cos, double sin, double[] x, double[] y, int yAt, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = cos * x[i] + sin * y[yAt + i];
      y[yAt + i] = cos * y[yAt + i] - sin * x[i];
    }
  }

  /** Sets out[0] and out[1] to the weighted sums of x − centre and of its square. */
  public void moments(
      double[] x, int xAt, double centre, double[] weights, int wAt, int n, double[] out) {
    double first = 0;
    double second = 0;
    for (int i = 0; i < n; i++) {
      double deviation = x[xAt + i] - centre;
      first += weights[wAt + i] * deviation;
      second += weights[wAt + i] * deviation * deviation;
    }
    out[0] = first;
    out[1] = second;
  }

  /** Returns the weighted loss of z + intercept, and replaces z by the weighted slopes. */
  public double losses(
      Loss loss, double[] z, double intercept, double[] y, double[] weights, int at, int n) {
    double sum = 0;
    for (int i = at; i < at + n; i++) {
      double prediction = z[i] + intercept;
      sum += weights[i] * loss.value(prediction, y[i]);
      z[i] = weights[i] * loss.slope(prediction, y[i]);
    }
    return sum;
  }

  public void softThreshold(double[] x, double threshold, double[] out, int at, int n) {
    for (int i = at; i < at + n; i++) {
      out[i] = x[i] - Math.min(threshold, Math.max(-threshold, x[i]));
    }
  }

  /** Adds to out[0] the sum, and to out[1] the number, of the entries less top that pass level. */
  public void tallyAbove(
      double[] x, boolean magnitudes, double top, double level, int at, int n, double[] out) {
    double sum = 0;
    int count = 0;
    for (int i = at; i < at + n; i++) {
      double entry = (magnitudes ? Math.abs(x[i]) : x[i]) - top;
      if (entry > level) {
        sum += entry;
        count++;
      }
    }
    out[0] += sum;
    out[1] += count;
  }

  public double sum(double[] x, int at, int n) {
    double sum = 0;
    for (int i = at; i < at + n; i++) {
      sum += x[i];
    }
    return sum;
  }

  public double max(double[] x, int at, int n) {
    double max = Double.NEGATIVE_INFINITY;
    for (int i = at; i < at + n; i++) {
      max = Math.max(max, x[i]);
    }
    return max;
  }

  /** Applies an operation of one argument (y is then unused) or two. */
  public void apply(Op op, double[] x, int xAt, double[] y, int yAt, double[] out, int at, int n) {
    switch (op) {
      case ADD -> {
        for (int i = 0; i < n; i++) {
          out[at + i] = x[xAt + i] + y[yAt + i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < n; i++) {
          out[at + i] = x[xAt + i] - y[yAt + i];
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < n; i++) {
          out[at + i] = x[xAt + i] * y[yAt + i];
        }
      }
      default -> {
        for (int i = 0; i < n; i++) {
          out[at + i] = apply(op, x[xAt + i], y[yAt + i]);
        }
      }
    }
  }

  private static double apply(Op op, double x, double y) {
    return switch (op) {
      case DIVIDE -> x / y;
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case NEGATE -> -x;
      case ABS -> Math.abs(x);
      case SQRT -> Math.sqrt(x);
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case LOG1P -> Math.log1p(x);
      default -> throw new AssertionError(op);
    };
  }

  /** Sets out to v[2] where v[0] is less than v[1], else to v[3]; v[k] begins at from[k]. */
  public void ifLess(double[][] v, int[] from, double[] out, int at, int n) {
    for (int i = 0; i < n; i++) {
      out[at + i] = v[0][from[0] + i] < v[1][from[1] + i] ? v[2][from[2] + i] : v[3][from[3] + i];
    }
  }
}
