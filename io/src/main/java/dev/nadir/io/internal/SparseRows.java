package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import java.io.IOException;

/** The rows of a sparse matrix, one at a time, as pairs of an index and a value. */
public interface SparseRows {
  /** Moves to the next row, if there is one. */
  boolean next() throws IOException;

  /** Returns the number of pairs in this row. */
  int size();

  /** Returns the index of a pair, as the file has it. Indices increase. */
  int index(int pair);

  double value(int pair);

  /** Returns the number of columns that the file declares, or 0. */
  default int width() {
    return 0;
  }

  /** Returns the row's label, in a format that has them. */
  String label();

  /** Returns the refusal of this row. */
  DataException error(String message);
}
