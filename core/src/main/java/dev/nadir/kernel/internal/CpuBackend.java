package dev.nadir.kernel.internal;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Operand;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A backend whose vectors are Java arrays. */
final class CpuBackend implements Backend {
  private final BackendOptions options;

  CpuBackend(BackendOptions options) {
    this.options = options;
  }

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public String description() {
    return "plain Java";
  }

  @Override
  public Precision precision() {
    return Precision.DOUBLE;
  }

  @Override
  public int threads() {
    return options.threads();
  }

  @Override
  public Vector vector(int size) {
    return new ArrayVector(new double[size]);
  }

  @Override
  public Scalar scalar() {
    return new Cell();
  }

  @Override
  public Matrix matrix(DataMatrix data) {
    int[] all = new int[data.columns()];
    Arrays.setAll(all, j -> j);
    return new Columns(data, all);
  }

  @Override
  public Backend host() {
    return this;
  }

  @Override
  public void close() {}

  @Override
  public void run(Fused program, int size, Operand[] operands, double[] parameters) {
    Map<Term, double[]> values = new IdentityHashMap<>();
    for (Term term : program.terms()) {
      double[][] a = term.arguments().stream().map(values::get).toArray(double[][]::new);
      double[] out = new double[size];
      for (int i = 0; i < size; i++) {
        out[i] =
            switch (term.op()) {
              case VECTOR -> ((Vector) operands[term.slot()]).read()[i];
              case SCALAR -> ((Scalar) operands[term.slot()]).get();
              case PARAMETER -> parameters[term.slot()];
              case CONSTANT -> term.constant();
              case INDEX -> i;
              case ADD -> a[0][i] + a[1][i];
              case SUBTRACT -> a[0][i] - a[1][i];
              case MULTIPLY -> a[0][i] * a[1][i];
              case DIVIDE -> a[0][i] / a[1][i];
              case MIN -> Math.min(a[0][i], a[1][i]);
              case MAX -> Math.max(a[0][i], a[1][i]);
              case NEGATE -> -a[0][i];
              case ABS -> Math.abs(a[0][i]);
              case SQRT -> Math.sqrt(a[0][i]);
              case EXP -> Math.exp(a[0][i]);
              case LOG -> Math.log(a[0][i]);
              case LOG1P -> Math.log1p(a[0][i]);
              case IF_LESS -> a[0][i] < a[1][i] ? a[2][i] : a[3][i];
            };
      }
      values.put(term, out);
    }
    for (Fused.Output output : program.outputs()) {
      double[] value = Objects.requireNonNull(values.get(output.value()));
      Operand target = operands[output.slot()];
      switch (output.sink()) {
        case STORE -> ((Vector) target).write(value);
        case SUM -> ((Scalar) target).set(Arrays.stream(value).reduce(0, Double::sum));
        case MAX ->
            ((Scalar) target).set(Arrays.stream(value).max().orElse(Double.NEGATIVE_INFINITY));
      }
    }
  }

  private final class Cell implements Scalar {
    private double value;

    @Override
    public double get() {
      return value;
    }

    @Override
    public void set(double value) {
      this.value = value;
    }

    @Override
    public Backend backend() {
      return CpuBackend.this;
    }

    @Override
    public void close() {}
  }

  private final class ArrayVector implements Vector {
    private final double[] values;

    ArrayVector(double[] values) {
      this.values = values;
    }

    @Override
    public int size() {
      return values.length;
    }

    @Override
    public double[] read() {
      return values;
    }

    @Override
    public double[] buffer() {
      return values;
    }

    @Override
    public void write(double[] from) {
      Require.sameSize("values", from.length, values.length);
      System.arraycopy(from, 0, values, 0, values.length);
    }

    @Override
    public Backend backend() {
      return CpuBackend.this;
    }

    @Override
    public void close() {}
  }

  private final class Columns implements Matrix {
    private final DataMatrix data;
    private final int[] chosen;

    Columns(DataMatrix data, int[] chosen) {
      this.data = data;
      this.chosen = chosen;
    }

    @Override
    public int rows() {
      return data.rows();
    }

    @Override
    public int columns() {
      return chosen.length;
    }

    @Override
    public Matrix select(int[] columns) {
      return new Columns(data, Arrays.stream(columns).map(j -> chosen[j]).toArray());
    }

    private double[] column(int j) {
      double[] column = new double[rows()];
      data.copyColumn(chosen[j], column);
      return column;
    }

    @Override
    public void multiply(Vector x, Vector out) {
      double[] z = new double[rows()];
      for (int j = 0; j < columns(); j++) {
        double[] column = column(j);
        for (int i = 0; i < z.length; i++) {
          z[i] += column[i] * x.read()[j];
        }
      }
      out.write(z);
    }

    @Override
    public void multiplyTransposed(Vector r, Vector out) {
      for (int j = 0; j < columns(); j++) {
        double[] column = column(j);
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
          sum += column[i] * r.read()[i];
        }
        out.buffer()[j] = sum;
      }
    }

    @Override
    public void gram(
        int[] left,
        int[] right,
        @Nullable Vector weights,
        double @Nullable [] centres,
        double[] out) {
      for (int a = 0; a < left.length; a++) {
        double[] u = column(left[a]);
        for (int b = 0; b < right.length; b++) {
          double[] v = column(right[b]);
          double sum = 0;
          for (int i = 0; i < u.length; i++) {
            sum +=
                (weights == null ? 1 : weights.read()[i])
                    * (u[i] - (centres == null ? 0 : centres[left[a]]))
                    * (v[i] - (centres == null ? 0 : centres[right[b]]));
          }
          out[a * right.length + b] = sum;
        }
      }
    }

    @Override
    public void loss(Observations observations, Vector x, @Nullable Vector gradient, Scalar value) {
      Vector slopes = vector(rows());
      multiply(x, slopes);
      double[] z = slopes.buffer();
      double intercept = x.size() > columns() ? x.read()[columns()] : 0;
      double sum = 0;
      for (int i = 0; i < z.length; i++) {
        double y = observations.targets().read()[i];
        double weight = observations.weights().read()[i];
        sum += weight * observations.loss().value(z[i] + intercept, y);
        z[i] = weight * observations.loss().slope(z[i] + intercept, y);
      }
      value.set(sum);
      if (gradient != null) {
        multiplyTransposed(slopes, gradient);
        if (x.size() > columns()) {
          gradient.buffer()[columns()] = slopes.sum();
        }
      }
    }

    @Override
    public void close() {}
  }
}
