package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import dev.nadir.io.internal.binary.NpyFile;
import dev.nadir.kernel.DenseMatrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads a target that has a file of its own: one column of any format, or one value per line. */
public final class LabelsFile {
  private LabelsFile() {}

  /** Takes a label, and how to refuse it. */
  private interface Use {
    void accept(String label, Function<String, DataException> error);
  }

  public static double[] read(Input input, TargetReader targets) throws IOException {
    DoubleList values = new DoubleList();
    if (input.format() == Format.NPY) {
      for (double value : array(input)) {
        int row = values.size + 1;
        values.add(
            targets.value(
                () -> Double.toString(value), value, message -> input.errorInRow(row, 1, message)));
      }
    } else {
      labels(input, (label, error) -> values.add(targets.value(label, error)));
    }
    return values.toArray();
  }

  /** Returns the labels as they are written. */
  public static List<String> texts(Input input) throws IOException {
    if (input.format() == Format.NPY) {
      return Arrays.stream(array(input)).mapToObj(Double::toString).toList();
    }
    List<String> texts = new ArrayList<>();
    labels(input, (label, error) -> texts.add(label));
    return texts;
  }

  /** Returns a label's number, or NaN if it is a word. */
  public static double number(String label) {
    return NumberStyle.plain(label);
  }

  private static double[] array(Input input) {
    DenseMatrix array = new NpyFile(input).read(false);
    if (array.columns() != 1) {
      throw notOneColumn(input, array.columns());
    }
    double[] values = new double[array.rows()];
    array.copyColumn(0, values);
    return values;
  }

  private static void column(Input input, Use use) throws IOException {
    Rows rows = input.format().rows(input, Settings.NONE.keepingTotals());
    List<String> names = rows.names();
    // A data frame's index has no name.
    int[] named =
        IntStream.range(0, names.size())
            .filter(c -> !ColumnLookup.isUnnamed(names.get(c)))
            .toArray();
    if (named.length != 1) {
      throw notOneColumn(input, named.length);
    }
    while (rows.next()) {
      use.accept(rows.text(named[0]), message -> rows.error(named[0], message));
    }
    Fault unusable = input.unusable.get(named[0]);
    if (unusable != null) {
      throw unusable.refusal();
    }
  }

  private static DataException notOneColumn(Input input, int columns) {
    return input.error("{labels} must have one column, but has " + columns);
  }

  /** A name is known above numbers, or after the empty name of a data frame's index. */
  private static boolean hasHeader(Input input) {
    List<String> lines =
        input
            .sample()
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .limit(TableHead.SAMPLE_ROWS)
            .toList();
    return lines.size() > 1
        && (lines.get(0).startsWith(",")
            || lines.get(0).startsWith("\"\",")
            || (CellType.of(lines.get(0)) == CellType.WORD
                && lines.stream().skip(1).allMatch(NumberStyle::inAnyStyle)
                && lines.stream().distinct().count() > 2));
  }

  private static void labels(Input input, Use use) throws IOException {
    if ((input.format() != Format.DELIMITED && input.format() != Format.LIBSVM)
        || hasHeader(input)) {
      column(input, use);
      return;
    }
    BufferedReader reader = input.text();
    long count = 0;
    for (String text = reader.readLine(); text != null; text = reader.readLine()) {
      long line = ++count;
      if (!text.isBlank() && !text.startsWith("# ")) {
        use.accept(text.strip(), message -> input.error(line, 1, message));
      }
    }
  }
}
