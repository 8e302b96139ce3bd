package dev.nadir.function;

import dev.nadir.internal.Indices;
import dev.nadir.internal.Require;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Components of which most name their variables. Each of the others fills its row. */
final class SparseComponents extends Components implements SparseVectorFunction {
  /** A function of its own variables; {@code places} are their positions once they are sorted. */
  private static final class Row {
    final Smooth local;
    final int[] variables, places;

    Row(SparseSmooth component) {
      local = component.local();
      variables = component.variables();
      int[] sorted = variables.clone();
      Arrays.sort(sorted);
      places = new int[variables.length];
      Arrays.setAll(places, k -> Arrays.binarySearch(sorted, variables[k]));
    }
  }

  private final @Nullable Row[] rows;
  private final long sparseEntries;
  private final int fullRows, lastVariable;

  SparseComponents(List<Smooth> components) {
    super(components);
    rows = new Row[components.size()];
    long entries = 0;
    int full = 0, last = -1;
    for (int i = 0; i < rows.length; i++) {
      if (components.get(i) instanceof SparseSmooth sparse) {
        Row row = new Row(sparse);
        rows[i] = row;
        entries += row.variables.length;
        for (int variable : row.variables) {
          last = Math.max(last, variable);
        }
      } else {
        full++;
      }
    }
    sparseEntries = entries;
    fullRows = full;
    lastVariable = last;
  }

  @Override
  public SparseMatrix jacobian(double[] x, double[] values) {
    if (lastVariable >= x.length) {
      throw new IllegalArgumentException(
          "a function reads variable %d, but the point has %d entries"
              .formatted(lastVariable, x.length));
    }
    long count = sparseEntries + (long) fullRows * x.length;
    Require.heap((double) count * (Integer.BYTES + Double.BYTES), "this sparse Jacobian");
    int[] starts = new int[rows.length + 1];
    int[] columns = new int[Math.toIntExact(count)];
    double[] entries = new double[columns.length];
    for (int i = 0; i < rows.length; i++) {
      Row row = rows[i];
      double[] gradient = new double[row == null ? x.length : row.variables.length];
      if (row == null) {
        values[i] = components.get(i).evaluate(x, gradient);
        System.arraycopy(Indices.upTo(x.length), 0, columns, starts[i], x.length);
        System.arraycopy(gradient, 0, entries, starts[i], x.length);
      } else {
        values[i] = row.local.evaluate(Dense.pick(x, row.variables), gradient);
        for (int k = 0; k < gradient.length; k++) {
          columns[starts[i] + row.places[k]] = row.variables[k];
          entries[starts[i] + row.places[k]] = gradient[k];
        }
      }
      starts[i + 1] = starts[i] + gradient.length;
    }
    return SparseMatrix.ofRows(x.length, starts, columns, entries);
  }
}
