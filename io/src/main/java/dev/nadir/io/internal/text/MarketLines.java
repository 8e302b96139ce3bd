package dev.nadir.io.internal.text;

import dev.nadir.io.DataException;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.NumberStyle;
import java.io.IOException;
import java.io.Reader;

/** The lines of a Matrix Market file as words, without comments and blank lines. */
final class MarketLines {
  /** The format's own limit. Comments may be longer here. */
  private static final int MAX_LINE = 1024;

  private final Input input;
  private final Reader reader;
  private final char[] block = new char[1 << 14], text = new char[MAX_LINE];
  private final int[] starts = new int[MAX_LINE], ends = new int[MAX_LINE];
  private int position, filled, words;
  private long line;
  private boolean afterReturn, ended, hasBanner;

  MarketLines(Input input) throws IOException {
    this.input = input;
    reader = input.text();
  }

  /** Moves to the next line that has words. The first is the banner. */
  boolean next() throws IOException {
    words = 0;
    while (words == 0 && !ended) {
      line++;
      split(readLine());
    }
    hasBanner = true;
    return words > 0;
  }

  private int readLine() throws IOException {
    int length = 0;
    boolean inComment = false;
    while (true) {
      if (position == filled) {
        position = 0;
        filled = Math.max(0, reader.read(block));
        ended = filled == 0;
        if (ended) {
          return length;
        }
      }
      char c = block[position++];
      boolean completesReturn = afterReturn && c == '\n';
      afterReturn = c == '\r';
      inComment |= c == '%' && hasBanner;
      if (c == '\n' || c == '\r') {
        if (!completesReturn) {
          return length;
        }
      } else if (!inComment) {
        if (length == MAX_LINE) {
          throw input.error(line, 1, "the line is longer than " + MAX_LINE + " characters");
        }
        text[length++] = c == '\u2212' ? '-' : c;
      }
    }
  }

  private void split(int length) {
    for (int at = 0; at < length; at++) {
      if (!CsvCells.isPadding(text[at])) {
        starts[words] = at;
        while (at < length && !CsvCells.isPadding(text[at])) {
          at++;
        }
        ends[words++] = at;
      }
    }
  }

  int words() {
    return words;
  }

  String word(int word) {
    return new String(text, starts[word], ends[word] - starts[word]);
  }

  /** Returns a finite number, or NaN. Fortran writes its exponent with a D. */
  double number(int word) {
    double value = NumberStyle.simple(text, starts[word], ends[word], '.');
    return Double.isNaN(value)
        ? NumberStyle.plain(word(word).replace('D', 'e').replace('d', 'e'))
        : value;
  }

  /** Returns the refusal of a word of this line. */
  DataException error(int word, String message) {
    return input.error(line, starts[word] + 1, message);
  }
}
