package dev.nadir.io.internal.text;

import dev.nadir.io.DataException;
import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.NumberStyle;
import dev.nadir.io.internal.SparseRows;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The lines of a LIBSVM file, one at a time: a label, then index:value pairs. */
public final class LibsvmRows implements SparseRows {
  private static final Pattern FIRST_PAIR =
      Pattern.compile(
          "(?m)^[ \\t]*+(?!\\d+[-/.]\\d+[-/.])[^\\s,;#:]++[ \\t]++(qid|-?\\d++):[^\\s,;:]*+(\\s|#|$)");
  private static final Pattern FIRST_LINE = Pattern.compile("(?m)^[ \\t]*+([^\\s#][^#\\r\\n]*+)");

  private final Input input;
  private final BufferedReader reader;
  private final DoubleList values = new DoubleList();
  private int[] indices = new int[16];
  private String label = "";
  private long line;

  public LibsvmRows(Input input) throws IOException {
    this.input = input;
    reader = input.text();
  }

  /** Returns whether the file is LIBSVM; a table with times of day differs in its first line. */
  public static boolean recognises(String sample) {
    if (sample.indexOf(':') < 0 || !FIRST_PAIR.matcher(sample).find()) {
      return false;
    }
    String first = FIRST_LINE.matcher(sample).results().findFirst().orElseThrow().group(1);
    return first.strip().matches("[^\\s,;]++") || FIRST_PAIR.matcher(first).find();
  }

  @Override
  public boolean next() throws IOException {
    for (String text = reader.readLine(); text != null; text = reader.readLine()) {
      line++;
      int comment = text.indexOf('#');
      String content = (comment < 0 ? text : text.substring(0, comment)).replace('\u2212', '-');
      if (!content.isBlank()) {
        readRow(content.toCharArray());
        return true;
      }
    }
    return false;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public int size() {
    return values.size;
  }

  @Override
  public int index(int pair) {
    return indices[pair];
  }

  @Override
  public double value(int pair) {
    return values.values[pair];
  }

  @Override
  public DataException error(String message) {
    return input.error(line, 1, message);
  }

  private void readRow(char[] text) {
    int from = skip(text, 0, true);
    int to = skip(text, from, false);
    label = new String(text, from, to - from);
    if (label.indexOf(':') >= 0) {
      throw error("the line begins with " + Input.quote(label) + "; put a label first");
    }
    values.size = 0;
    for (from = skip(text, to, true); from < text.length; from = skip(text, to, true)) {
      to = skip(text, from, false);
      if (text[from] != 'q' || !new String(text, from, to - from).startsWith("qid:")) {
        readPair(text, from, to);
      }
    }
  }

  private static int skip(char[] text, int from, boolean spaces) {
    int at = from;
    while (at < text.length && CsvCells.isPadding(text[at]) == spaces) {
      at++;
    }
    return at;
  }

  private void readPair(char[] text, int from, int to) {
    int colon = from;
    while (colon < to - 1 && text[colon] != ':') {
      colon++;
    }
    double index = NumberStyle.simple(text, from, colon, '.');
    double value = NumberStyle.simple(text, colon + 1, to, '.');
    String fault = "";
    if (!(index >= 0) || index != Math.rint(index) || Double.isNaN(value)) {
      fault =
          Input.quote(new String(text, from, to - from))
              + " is not an index, a colon and a finite number; correct it";
    } else if (index >= Integer.MAX_VALUE - 8) {
      fault = "index " + (long) index + " is beyond the limit of 2^31; renumber the features";
    } else if (size() > 0 && index <= indices[size() - 1]) {
      fault = "indices must increase, but " + (long) index + " follows " + indices[size() - 1];
    }
    if (!fault.isEmpty()) {
      throw input.error(line, from + 1, fault);
    }
    if (size() == indices.length) {
      indices = Arrays.copyOf(indices, 2 * indices.length);
    }
    indices[size()] = (int) index;
    values.add(value);
  }
}
