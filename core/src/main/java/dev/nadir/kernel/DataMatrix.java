package dev.nadir.kernel;

/** An immutable matrix on the Java heap, which {@link Backend#matrix} hands to the kernels. */
public sealed interface DataMatrix permits DenseMatrix, SparseMatrix {
  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns the number of entries held: all of a dense matrix, the non-zeros of a sparse one. */
  long storedEntries();

  /** Returns one entry. */
  double get(int row, int column);

  /** Copies a column, zeros included, to the start of {@code out}. */
  void copyColumn(int column, double[] out);
}
