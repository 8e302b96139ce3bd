package dev.nadir.cli.data;

import dev.nadir.kernel.SparseMatrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads lines of a label and index:value pairs. Indices start at 1, or at 0 if one is 0. */
final class LibsvmFile {
  private static final Pattern FIRST_PAIR =
      Pattern.compile("(?m)^[ \\t]*+[^\\s,;#:]++[ \\t]++(qid|-?\\d++):[^\\s,;:]*+(\\s|$)");

  private final Input input;
  private final Doubles values = new Doubles();
  private int[] indices = new int[16];
  private int[] starts = new int[16];
  private int largest = -1;
  private boolean hasZero;

  LibsvmFile(Input input) {
    this.input = input;
  }

  static boolean recognises(Input input) {
    String sample = input.sample();
    return !NpyFile.recognises(input)
        && sample.indexOf(':') >= 0
        && FIRST_PAIR.matcher(sample).find();
  }

  Dataset read(Classes classes) throws IOException {
    Doubles labels = new Doubles();
    BufferedReader reader = input.text();
    long line = 1;
    for (String text = reader.readLine(); text != null; text = reader.readLine(), line++) {
      int comment = text.indexOf('#');
      String content = comment < 0 ? text : text.substring(0, comment);
      if (!content.isBlank()) {
        labels.add(readRow(content, line, classes));
        if (labels.size == starts.length) {
          starts = Arrays.copyOf(starts, 2 * starts.length);
        }
        starts[labels.size] = values.size;
      }
    }
    for (int k = 0; !hasZero && k < values.size; k++) {
      indices[k]--;
    }
    int columns = Math.max(0, hasZero ? largest + 1 : largest);
    SparseMatrix matrix =
        SparseMatrix.ofRows(
            columns, Arrays.copyOf(starts, labels.size + 1), indices, values.values);
    if (hasZero) {
      input.notes.add("indices start at 0, so x1 is index 0");
    }
    Dataset data = Dataset.unnamed(matrix, labels.toArray(), input.notes);
    data.firstIndex = hasZero ? 0 : 1;
    return data;
  }

  private double readRow(String text, long line, Classes classes) {
    int from = skip(text, 0, true);
    int to = skip(text, from, false);
    String label = text.substring(from, to);
    String column = Integer.toString(from + 1);
    double value = Numbers.plain(label);
    if (Double.isNaN(value) && (!classes.expected || label.indexOf(':') >= 0)) {
      throw input.error(
          line, column, "the label " + Input.quote(label) + " is not a finite number");
    }
    int previous = -1;
    for (from = skip(text, to, true); from < text.length(); from = skip(text, to, true)) {
      to = skip(text, from, false);
      if (!text.startsWith("qid:", from)) {
        previous = readPair(text.substring(from, to), previous, line, from + 1);
      }
    }
    return classes.expected
        ? classes.code(label, value, message -> input.error(line, column, message))
        : value;
  }

  private static int skip(String text, int from, boolean spaces) {
    int at = from;
    while (at < text.length() && (text.charAt(at) <= ' ') == spaces) {
      at++;
    }
    return at;
  }

  private int readPair(String pair, int previous, long line, int column) {
    int colon = pair.indexOf(':');
    double index = Numbers.plain(pair.substring(0, Math.max(0, colon)));
    double value = Numbers.plain(pair.substring(colon + 1));
    if (!(index >= 0) || index != Math.rint(index) || Double.isNaN(value)) {
      throw input.error(
          line,
          Integer.toString(column),
          Input.quote(pair) + " is not an index, a colon and a finite number");
    }
    if (index <= previous) {
      throw input.error(
          line,
          Integer.toString(column),
          "indices must increase, but " + (long) index + " follows " + previous);
    }
    if (index > largest) {
      input.requireRoom(
          index * Dataset.BYTES_PER_FEATURE, "index " + (long) index + " on line " + line);
      largest = (int) index;
    }
    hasZero |= index == 0;
    if (values.size == indices.length) {
      indices = Arrays.copyOf(indices, (int) Math.min(Integer.MAX_VALUE - 8, 2L * indices.length));
    }
    indices[values.size] = (int) index;
    values.add(value);
    return (int) index;
  }
}
