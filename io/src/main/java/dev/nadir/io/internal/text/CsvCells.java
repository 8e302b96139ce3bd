package dev.nadir.io.internal.text;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import dev.nadir.io.internal.NumberStyle;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One record's cells without padding, in a buffer that is reused so that no garbage is made. */
final class CsvCells extends CsvCallbackHandler<CsvCells> {
  long line;
  int count;

  /** Whether the first cell, and the last that was read, stood in quotes. */
  boolean firstQuoted, quoted;

  /** The first cell that has several lines, or −1. */
  int brokenCell;

  private char[] text = new char[1024];
  private int[] starts = new int[16];

  @Override
  protected void beginRecord(long startingLine) {
    line = startingLine;
    count = 0;
    brokenCell = -1;
    firstQuoted = false;
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean wasQuoted) {
    int from = offset;
    int to = offset + length;
    while (from < to && isPadding(buffer[from])) {
      from++;
    }
    while (from < to && isPadding(buffer[to - 1])) {
      to--;
    }
    int end = starts[count] + to - from;
    if (end > text.length) {
      text = Arrays.copyOf(text, 2 * end);
    }
    if (count + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(buffer, from, text, starts[count], to - from);
    if (wasQuoted) {
      noteQuotes(buffer, from, to);
    }
    starts[++count] = end;
    quoted = wasQuoted;
  }

  private void noteQuotes(char[] buffer, int from, int to) {
    firstQuoted |= count == 0;
    for (int i = from; brokenCell < 0 && i < to; i++) {
      brokenCell = buffer[i] == '\n' || buffer[i] == '\r' ? count : -1;
    }
  }

  static boolean isPadding(char c) {
    return c <= ' '
        || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
  }

  /** A lone pair of quotes is not blank: that is how a one-column file marks a missing value. */
  boolean isBlank() {
    return starts[count] == 0 && !(count == 1 && quoted);
  }

  /** Returns whether this is a line of dashes, as in Markdown or a database's console. */
  boolean isRule() {
    int dashes = 0;
    for (int i = 0; i < starts[count]; i++) {
      if ("-=+:|".indexOf(text[i]) < 0) {
        return false;
      }
      dashes = text[i] == '-' || text[i] == '=' ? dashes + 1 : dashes;
    }
    // One or two dashes in a cell are a missing value.
    return dashes > 2 * IntStream.range(0, count).filter(c -> starts[c + 1] > starts[c]).count();
  }

  boolean beginsWithHash() {
    return !firstQuoted && starts[1] > 0 && text[0] == '#';
  }

  /** Reads a cell that holds only digits, signs, an exponent and this mark; NaN for any other. */
  double simpleNumber(int column, char mark) {
    return NumberStyle.simple(text, starts[column], starts[column + 1], mark);
  }

  /** Accents are composed, since systems differ in how they store the same word. */
  String text(int column) {
    String cell = new String(text, starts[column], starts[column + 1] - starts[column]);
    return Normalizer.normalize(cell.replace('\u00a0', ' '), Normalizer.Form.NFC);
  }

  List<String> texts() {
    List<String> cells = new ArrayList<>(count);
    for (int c = 0; c < count; c++) {
      cells.add(text(c));
    }
    return cells;
  }

  @Override
  protected RecordType getRecordType() {
    return count == 0 ? RecordType.EMPTY : RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return count;
  }

  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    throw new IllegalStateException("comments are switched off");
  }

  @Override
  protected void setEmpty() {
    count = 0;
  }

  @Override
  protected CsvCells buildRecord() {
    return this;
  }
}
