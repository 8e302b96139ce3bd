package dev.nadir.function;

import java.util.Arrays;
import java.util.List;

/** A vector function with one value for each of some smooth functions. */
class Components implements VectorFunction {
  final List<Smooth> components;

  Components(List<Smooth> components) {
    this.components = components;
  }

  @Override
  public int size() {
    return components.size();
  }

  @Override
  public void evaluate(double[] x, double[] values) {
    Arrays.setAll(values, i -> components.get(i).value(x));
  }

  @Override
  public void evaluate(double[] x, double[] values, double[][] columns) {
    double[] row = new double[x.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = components.get(i).evaluate(x, row);
      for (int j = 0; j < row.length; j++) {
        columns[j][i] = row[j];
      }
    }
  }
}
