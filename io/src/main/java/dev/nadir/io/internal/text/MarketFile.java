package dev.nadir.io.internal.text;

import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MatrixRows;
import dev.nadir.kernel.DenseMatrix;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads a real matrix in the Matrix Market exchange format. */
public final class MarketFile {
  private static final String BANNER = "%%MatrixMarket";

  /** A cell is held as read, as a matrix, and as the features of a fit. */
  private static final int BYTES_PER_CELL = 24;

  private static final int BYTES_PER_ROW = 64;

  private final Input input;
  private final MarketLines lines;
  private final boolean pattern;

  /** What an entry is multiplied by across the diagonal; 0 for a general matrix. */
  private final int mirror;

  private final double rows, columns, entries;

  /** Takes the start of the file. */
  public static boolean isArray(String sample) {
    return Pattern.compile("(?i)\\S++\\h++\\S++\\h++array\\b").matcher(sample).lookingAt();
  }

  public MarketFile(Input input) throws IOException {
    this.input = input;
    lines = new MarketLines(input);
    if (!lines.next() || lines.words() != 5) {
      throw input.error(
          "its first line must be like '" + BANNER + " matrix coordinate real general'");
    }
    keyword(1, "matrix");
    boolean array = keyword(2, "coordinate", "array").equals("array");
    if (lines.word(3).equalsIgnoreCase("complex")) {
      throw lines.error(3, "the matrix is complex; write its real part or its modulus");
    }
    pattern =
        keyword(3, "real", "double", "integer", "unsigned-integer", "pattern").equals("pattern");
    if (array && pattern) {
      throw lines.error(3, "an array cannot be a pattern");
    }
    String symmetry = keyword(4, "general", "symmetric", "skew-symmetric", "hermitian");
    mirror = symmetry.equals("general") ? 0 : symmetry.startsWith("skew") ? -1 : 1;
    if (!lines.next()) {
      throw input.error("the file ends before the matrix's size");
    }
    requireWords(array ? 2 : 3, array ? "rows and columns" : "rows, columns and entries");
    rows = count(0);
    columns = count(1);
    if (mirror != 0 && rows != columns) {
      throw lines.error(0, "a " + symmetry + " matrix must be square");
    }
    entries = !array ? count(2) : mirror == 0 ? rows * columns : rows * (rows + mirror) / 2;
  }

  private String keyword(int word, String... known) {
    String found = lines.word(word).toLowerCase(Locale.ROOT);
    if (!List.of(known).contains(found)) {
      throw lines.error(
          word, Input.quote(found) + " is not read; it must be " + String.join(" or ", known));
    }
    return found;
  }

  private void requireWords(int count, String what) {
    if (lines.words() != count) {
      throw lines.error(
          0, "the line must hold " + what + ", but has " + lines.words() + " word(s)");
    }
  }

  private double count(int word) {
    double count = lines.number(word);
    if (!(count >= 0) || count != Math.rint(count)) {
      throw lines.error(word, Input.quote(lines.word(word)) + " is not a count");
    }
    return count;
  }

  /** Reads the coordinate layout. */
  public MatrixRows coordinates() throws IOException {
    MatrixRows matrix = new MatrixRows(input, rows, columns, mirror == 0 ? entries : 2 * entries);
    int triangle = 0;
    for (long k = 0; k < (long) entries; k++) {
      nextEntry(k);
      requireWords(pattern ? 2 : 3, pattern ? "a row and a column" : "a row, a column and a value");
      int i = index(0, "row", matrix.rows), j = index(1, "column", matrix.columns);
      double value = pattern ? 1 : value(2);
      matrix.add(i, j, value);
      if (mirror != 0 && i != j) {
        // Mirroring both triangles would double every entry.
        if (triangle == Integer.signum(j - i)) {
          throw lines.error(0, "entries lie on both sides of the diagonal; declare it general");
        }
        triangle = Integer.signum(i - j);
        matrix.add(j, i, mirror * value);
      } else if (mirror < 0 && value != 0) {
        throw lines.error(0, "a skew-symmetric matrix has zeros on its diagonal");
      }
    }
    requireEnd();
    return matrix;
  }

  /** Reads the array layout, which goes down the columns. NaN is a missing value. */
  public DenseMatrix array() throws IOException {
    String shape = "shape " + (long) rows + " x " + (long) columns;
    if (Math.max(rows, columns) >= Integer.MAX_VALUE - 8) {
      throw input.error(shape + " is beyond the limit of 2^31 rows or columns");
    }
    HeapBudget.require(
        input,
        (BYTES_PER_CELL * columns + BYTES_PER_ROW) * rows + HeapBudget.BYTES_PER_FEATURE * columns,
        shape);
    int height = (int) rows;
    double[][] cells = new double[(int) columns][];
    long read = 0;
    for (int j = 0; j < cells.length; j++) {
      cells[j] = new double[height];
      for (int i = 0; i < height; i++) {
        if (mirror != 0 && i < j) {
          cells[j][i] = mirror * cells[i][j] + 0.0;
        } else if (mirror >= 0 || i > j) {
          nextEntry(read++);
          requireWords(1, "one value");
          boolean missing = Double.isNaN(lines.number(0)) && lines.word(0).equalsIgnoreCase("nan");
          cells[j][i] = missing ? Double.NaN : value(0);
        }
      }
    }
    requireEnd();
    return DenseMatrix.byColumn(
        height, cells.length, (j, out) -> System.arraycopy(cells[j], 0, out, 0, height));
  }

  private void nextEntry(long read) throws IOException {
    if (!lines.next()) {
      throw input.error("the file ends after " + read + " of its " + (long) entries + " entries");
    }
  }

  private void requireEnd() throws IOException {
    if (lines.next()) {
      throw lines.error(0, "the file declares only " + (long) entries + " entries");
    }
  }

  private int index(int word, String axis, int size) {
    double index = lines.number(word);
    if (!(index >= 1 && index <= size) || index != Math.rint(index)) {
      throw lines.error(
          word, Input.quote(lines.word(word)) + " is not a " + axis + " from 1 to " + size);
    }
    return (int) index - 1;
  }

  private double value(int word) {
    double value = lines.number(word);
    if (Double.isNaN(value)) {
      throw lines.error(
          word, Input.quote(lines.word(word)) + " is not a finite number; correct it");
    }
    return value;
  }
}
