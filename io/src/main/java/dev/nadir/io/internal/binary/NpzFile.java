package dev.nadir.io.internal.binary;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Libraries;
import dev.nadir.io.internal.MatrixRows;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipException;

/** Reads what {@code scipy.sparse.save_npz} writes for a CSR, CSC or COO matrix. */
public final class NpzFile {
  private static final int MAX_FORMAT_BYTES = 1 << 10;

  private final Input input;
  private final Archive archive;
  private final List<InputStream> opened = new ArrayList<>();

  private NpzFile(Input input, Archive archive) {
    this.input = input;
    this.archive = archive;
  }

  public static MatrixRows read(Input input) throws IOException {
    return Libraries.decode(input, "the .npz file", new NpzFile(input, new Archive(input))::matrix);
  }

  private MatrixRows matrix() throws IOException {
    String format = format();
    if (!List.of("csr", "csc", "coo").contains(format)) {
      throw input.error(
          "its matrix is in the format " + Input.quote(format) + "; save matrix.tocsr() instead");
    }
    NpyFile shape = vector("shape", -1);
    if (shape.rows != 2) {
      throw input.error("its array has " + shape.rows + " dimension(s); reshape it to two");
    }
    double rows = whole(shape, "shape", Long.MAX_VALUE),
        columns = whole(shape, "shape", Long.MAX_VALUE);
    NpyFile data = vector("data", -1);
    MatrixRows matrix = new MatrixRows(input, rows, columns, data.rows);
    if (format.equals("coo")) {
      readCoordinates(matrix, data);
    } else {
      readCompressed(matrix, data, format.equals("csr"));
    }
    for (InputStream entry : opened) {
      if (entry.read() >= 0) {
        throw new ZipException("an array is longer than it declares");
      }
    }
    return matrix;
  }

  /** The format is a string array, of bytes or of UTF-32, after a header that ends its line. */
  private String format() throws IOException {
    String text =
        new String(open("format").readNBytes(MAX_FORMAT_BYTES), StandardCharsets.ISO_8859_1);
    return text.substring(text.lastIndexOf('\n') + 1).replace("\0", "");
  }

  private void readCoordinates(MatrixRows matrix, NpyFile data) throws IOException {
    NpyFile rows = vector("row", data.rows), columns = vector("col", data.rows);
    for (int k = 0; k < data.rows; k++) {
      matrix.add(
          (int) whole(rows, "row", matrix.rows - 1L),
          (int) whole(columns, "col", matrix.columns - 1L),
          data.nextValue());
    }
  }

  private void readCompressed(MatrixRows matrix, NpyFile data, boolean byRow) throws IOException {
    int major = byRow ? matrix.rows : matrix.columns, minor = byRow ? matrix.columns : matrix.rows;
    NpyFile starts = vector("indptr", major + 1), indices = vector("indices", data.rows);
    long k = whole(starts, "indptr", 0);
    for (int line = 0; line < major; line++) {
      long end = whole(starts, "indptr", data.rows);
      if (end < k) {
        throw new ZipException("indptr decreases");
      }
      for (; k < end; k++) {
        int index = (int) whole(indices, "indices", minor - 1L);
        matrix.add(byRow ? line : index, byRow ? index : line, data.nextValue());
      }
    }
    if (k < data.rows) {
      throw new ZipException("indptr ends before data does");
    }
  }

  private InputStream open(String name) throws IOException {
    InputStream entry = archive.open(name + ".npy");
    opened.add(entry);
    return entry;
  }

  /** Opens an array of one dimension, and of this length unless that is negative. */
  private NpyFile vector(String name, int length) throws IOException {
    NpyFile array = new NpyFile(input, open(name));
    if (array.columns != 1 || (length >= 0 && array.rows != length)) {
      throw new ZipException(name + " has the wrong length");
    }
    return array;
  }

  private static long whole(NpyFile array, String name, long most) throws ZipException {
    double value = array.nextValue();
    if (!(value >= 0 && value <= (double) most) || value != Math.rint(value)) {
      throw new ZipException(name + " holds " + (long) value + ", which is out of range");
    }
    return (long) value;
  }
}
