package dev.nadir.io.internal.binary;

import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.kernel.DenseMatrix;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a NumPy array of one or two dimensions, in either order, of any real type. */
public final class NpyFile {
  public static final String MAGIC = "\223NUMPY";

  private static final int MAX_HEADER_BYTES = 1 << 16;

  /** What a fit keeps for a row beside its features: the target and a few vector entries. */
  private static final int OVERHEAD_BYTES_PER_ROW = 64;

  final boolean columnOrder;
  final int rows;
  final int columns;

  private final Input input;
  private final InputStream bytes;
  private final ByteBuffer block = ByteBuffer.allocate(1 << 16);
  private final String type;
  private final int width;
  private final String shapeText;
  private long streamed;

  public NpyFile(Input input) {
    this(input, input.bytes);
  }

  /** Reads an array that is a part of the input. */
  NpyFile(Input input, InputStream bytes) {
    this.input = input;
    this.bytes = bytes;
    int version = next(8).get(6);
    block.order(ByteOrder.LITTLE_ENDIAN);
    int length = version == 1 ? Short.toUnsignedInt(next(2).getShort()) : next(4).getInt();
    if (version < 1 || version > 3 || length < 0 || length > MAX_HEADER_BYTES) {
      throw input.error("the .npy header is damaged, or of a version after 3");
    }
    String header = new String(next(length).array(), 0, length, StandardCharsets.ISO_8859_1);
    Matcher descr =
        field(
            header,
            "descr",
            "'([<>|=])(f[248]|[iu][1248]|b1)'",
            "a real number type such as float64");
    block.order(descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    type = descr.group(2);
    width = type.charAt(1) - '0';
    columnOrder =
        field(header, "fortran_order", "(True|False)", "True or False").group(1).equals("True");
    Matcher shape =
        field(
            header, "shape", "\\(\\s*(\\d+)L?\\s*,\\s*(\\d*)L?\\s*\\)", "of one or two dimensions");
    double height = Double.parseDouble(shape.group(1));
    double breadth = shape.group(2).isEmpty() ? 1 : Double.parseDouble(shape.group(2));
    shapeText = "shape " + shape.group(1) + " x " + (long) breadth;
    if (Math.max(height, breadth) >= Integer.MAX_VALUE) {
      throw input.error(
          shapeText
              + " is "
              + (long) (width * height * breadth / (1 << 20))
              + " MB, and beyond the limit of 2^31 rows or columns");
    }
    if (breadth == 0) {
      throw input.error(shapeText + " has no columns");
    }
    HeapBudget.require(input, (double) HeapBudget.BYTES_PER_FEATURE * breadth, shapeText);
    rows = (int) height;
    columns = (int) breadth;
    block.limit(0);
  }

  private Matcher field(String header, String key, String pattern, String rule) {
    Matcher matcher = Pattern.compile("'" + key + "'\\s*:\\s*" + pattern).matcher(header);
    if (!matcher.find()) {
      throw input.error("the array's " + key + " must be " + rule);
    }
    return matcher;
  }

  public DenseMatrix read(boolean allowMissing) {
    HeapBudget.require(input, (8.0 * columns + OVERHEAD_BYTES_PER_ROW) * rows, shapeText);
    DenseMatrix.Source source = (index, out) -> fill(index, out, allowMissing);
    return columnOrder
        ? DenseMatrix.byColumn(rows, columns, source)
        : DenseMatrix.byRow(rows, columns, source);
  }

  /** Reads the next row, or in column order the next column. */
  void fill(int index, double[] out, boolean allowMissing) {
    int perBlock = block.capacity() / width;
    for (int from = 0; from < out.length; from += perBlock) {
      int count = Math.min(perBlock, out.length - from);
      next(count * width);
      if (type.equals("f8")) {
        block.asDoubleBuffer().get(out, from, count);
      } else {
        for (int i = from; i < from + count; i++) {
          out[i] = value();
        }
      }
    }
    for (int i = 0; i < out.length; i++) {
      if (!Double.isFinite(out[i]) && !(allowMissing && Double.isNaN(out[i]))) {
        throw input.errorInRow(
            (columnOrder ? i : index) + 1L,
            (columnOrder ? index : i) + 1,
            out[i]
                + " is not a finite number; correct it"
                + (Double.isNaN(out[i]) ? ", or for a feature see {missing}" : ""));
      }
    }
  }

  /** Returns the next value of an array that has one column. */
  double nextValue() {
    if (!block.hasRemaining()) {
      int count = (int) Math.min(block.capacity() / width, rows - streamed);
      next(count * width);
      streamed += count;
    }
    return value();
  }

  private double value() {
    return switch (type) {
      case "f8" -> block.getDouble();
      case "f4" -> block.getFloat();
      case "f2" -> Float16.toDouble(block.getShort());
      case "i8" -> (double) block.getLong();
      case "i4" -> block.getInt();
      case "i2" -> block.getShort();
      case "i1" -> block.get();
      case "u8" -> {
        long bits = block.getLong();
        yield (double) bits + (bits < 0 ? 0x1p64 : 0);
      }
      case "u4" -> (double) Integer.toUnsignedLong(block.getInt());
      case "u2" -> Short.toUnsignedInt(block.getShort());
      default -> Byte.toUnsignedInt(block.get());
    };
  }

  private ByteBuffer next(int count) {
    try {
      if (bytes.readNBytes(block.array(), 0, count) < count) {
        throw input.error("the file ends before the array does");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return block.rewind().limit(count);
  }
}
