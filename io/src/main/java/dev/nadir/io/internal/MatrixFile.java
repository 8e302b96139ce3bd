package dev.nadir.io.internal;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.SparseMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads a table or matrix of numbers as a sparse matrix with one column per feature. */
public final class MatrixFile {
  private final IntStream.Builder starts = IntStream.builder().add(0);
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int stored;

  private MatrixFile() {}

  /** Matches named columns to features, and leaves the rest zero; unnamed ones must be complete. */
  public static SparseMatrix read(Path file, List<String> features) {
    return Input.read(
        file,
        input -> {
          MatrixFile matrix = new MatrixFile();
          if (input.format().isSparse() && input.format().isMatrix()) {
            matrix.addSparse(input, features);
          } else {
            matrix.addTable(input, features);
          }
          if (matrix.stored == 0) {
            throw input.error("the matrix has no entry that is not zero");
          }
          return SparseMatrix.ofRows(
              features.size(),
              matrix.starts.build().toArray(),
              matrix.columns.build().toArray(),
              matrix.values.build().toArray());
        });
  }

  private void addSparse(Input input, List<String> features) throws IOException {
    MatrixRows rows = input.format().matrixRows(input);
    requireWidth(input, rows.columns, features);
    while (rows.next()) {
      for (int pair = 0; pair < rows.size(); pair++) {
        add(rows.index(pair) - 1, rows.value(pair));
      }
      starts.add(stored);
    }
  }

  private void addTable(Input input, List<String> features) throws IOException {
    Rows rows = input.format().rows(input, Settings.NONE.keepingTotals());
    int[] places = places(input, rows, features);
    while (rows.next()) {
      for (int j = 0; j < places.length; j++) {
        double value = places[j] < 0 ? 0 : rows.number(places[j]);
        if (Double.isNaN(value)) {
          throw rows.error(places[j], Input.quote(rows.text(places[j])) + " is not a number");
        } else if (value != 0) {
          add(j, value);
        }
      }
      starts.add(stored);
    }
  }

  private void add(int column, double value) {
    columns.add(column);
    values.add(value);
    stored++;
  }

  private static void requireWidth(Input input, int width, List<String> features) {
    if (width != features.size()) {
      throw input.error(
          "the matrix has " + width + " columns for " + features.size() + " features");
    }
  }

  private static int[] places(Input input, Rows rows, List<String> features) {
    List<String> names = rows.names();
    if (!rows.hasNames()) {
      requireWidth(input, names.size(), features);
      return Indices.upTo(names.size());
    }
    int[] places = new int[features.size()];
    Arrays.fill(places, -1);
    ColumnLookup own = new ColumnLookup(input, names), fitted = new ColumnLookup(input, features);
    for (String name : names) {
      if (!name.isEmpty()) {
        places[fitted.find("among the features, the header", name)] = own.find("the header", name);
      }
    }
    return places;
  }
}
