package dev.nadir.io.internal;

import dev.nadir.internal.Indices;
import dev.nadir.io.Option;
import dev.nadir.kernel.SparseMatrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads a table of numbers as a sparse matrix with one column per feature. */
public final class MatrixFile {
  private MatrixFile() {}

  /** Matches named columns to features, and leaves the rest zero; unnamed ones must be complete. */
  public static SparseMatrix read(Path file, List<String> features) {
    return Input.read(
        file,
        input -> {
          Rows rows =
              input
                  .format()
                  .rows(input, Settings.NONE.plus(List.of(Settings.of(Option.KEEP_TOTALS, true))));
          int[] places = places(input, rows, features);
          IntStream.Builder starts = IntStream.builder().add(0);
          IntStream.Builder columns = IntStream.builder();
          DoubleStream.Builder values = DoubleStream.builder();
          int stored = 0;
          while (rows.next()) {
            for (int j = 0; j < places.length; j++) {
              double value = places[j] < 0 ? 0 : rows.number(places[j]);
              if (Double.isNaN(value)) {
                throw rows.error(places[j], Input.quote(rows.text(places[j])) + " is not a number");
              } else if (value != 0) {
                columns.add(j);
                values.add(value);
                stored++;
              }
            }
            starts.add(stored);
          }
          if (stored == 0) {
            throw input.error("the matrix has no entry that is not zero");
          }
          return SparseMatrix.ofRows(
              features.size(),
              starts.build().toArray(),
              columns.build().toArray(),
              values.build().toArray());
        });
  }

  private static int[] places(Input input, Rows rows, List<String> features) {
    List<String> names = rows.names();
    if (!rows.hasNames()) {
      if (names.size() != features.size()) {
        throw input.error(
            "the matrix has " + names.size() + " columns for " + features.size() + " features");
      }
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
