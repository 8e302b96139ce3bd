package dev.nadir.io.internal;

import dev.nadir.io.internal.binary.ArrayRows;
import dev.nadir.io.internal.binary.NpyFile;
import dev.nadir.io.internal.text.CsvRows;
import dev.nadir.io.internal.text.LibsvmRows;
import java.io.IOException;
import java.util.Map;

/** The formats of data files, told apart by their content. Each is a table or a sparse matrix. */
public enum Format {
  DELIMITED("a text table"),
  LIBSVM("a LIBSVM file"),
  NPY("a .npy file");

  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\3\4", "a zip, .npz or Excel file; unpack it, or export it as CSV",
          "\320\317\21\340", "an old or encrypted Excel file; save it as .xlsx or CSV",
          "PAR1\25", "a Parquet file; export it as CSV",
          "BZh91AY", "compressed; unpack it with bunzip2",
          "\3757zXZ", "compressed; unpack it with unxz");

  /** What to call such a file in a message. */
  public final String noun;

  Format(String noun) {
    this.noun = noun;
  }

  static Format of(Input input) throws IOException {
    for (Map.Entry<String, String> foreign : FOREIGN.entrySet()) {
      if (input.startsWith(foreign.getKey())) {
        throw input.error("it is " + foreign.getValue());
      }
    }
    if (input.startsWith(NpyFile.MAGIC)) {
      return NPY;
    }
    return LibsvmRows.recognises(input) ? LIBSVM : DELIMITED;
  }

  /** Returns whether {@link #sparseRows} reads it; otherwise {@link #rows} does. */
  public boolean isSparse() {
    return this == LIBSVM;
  }

  /** Returns whether it holds a bare matrix, whose last column is not taken for the target. */
  public boolean isMatrix() {
    return this == NPY;
  }

  public Rows rows(Input input, Settings settings) throws IOException {
    RowSource source =
        switch (this) {
          case DELIMITED -> new CsvRows(input, settings);
          case NPY -> ArrayRows.of(input);
          default -> throw input.error("a table is needed here, but it is " + noun);
        };
    return new Rows(input, source, settings);
  }

  public SparseRows sparseRows(Input input) throws IOException {
    return new LibsvmRows(input);
  }
}
