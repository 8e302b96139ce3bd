package dev.nadir.io.internal.text;

import java.io.BufferedReader;
import java.io.IOException;

/**
 * Lines whose cells are separated by runs of spaces and tabs. A quote ends within its line, and a
 * lone # after a cell begins a comment.
 */
final class SpacedRecords implements Records {
  private final BufferedReader text;
  private final boolean quotes;
  private final CsvCells cells;
  private long line;

  SpacedRecords(BufferedReader text, boolean quotes, CsvCells cells) {
    this.text = text;
    this.quotes = quotes;
    this.cells = cells;
  }

  @Override
  public boolean next() throws IOException {
    String content = text.readLine();
    if (content == null) {
      return false;
    }
    cells.beginRecord(++line);
    char[] chars = content.toCharArray();
    for (int from = skip(chars, 0, true); from < chars.length; from = skip(chars, from, true)) {
      int close = quotes && chars[from] == '"' ? closingQuote(chars, from) : -1;
      int to = close < 0 ? skip(chars, from, false) : close + 1;
      if (cells.count > 0 && chars[from] == '#' && to == from + 1) {
        break;
      } else if (close < 0) {
        cells.addField(chars, from, to - from, false);
      } else {
        // R escapes a quote with a backslash, and others double it.
        char[] inner =
            content
                .substring(from + 1, close)
                .replace("\\\"", "\"")
                .replace("\"\"", "\"")
                .toCharArray();
        cells.addField(inner, 0, inner.length, true);
      }
      from = to;
    }
    return true;
  }

  private static int skip(char[] chars, int from, boolean spaces) {
    int at = from;
    while (at < chars.length && (chars[at] <= ' ') == spaces) {
      at++;
    }
    return at;
  }

  private static int closingQuote(char[] chars, int open) {
    for (int at = open + 1; at < chars.length; at++) {
      boolean escapes =
          at + 1 < chars.length && chars[at + 1] == '"' && (chars[at] == '\\' || chars[at] == '"');
      if (escapes) {
        at++;
      } else if (chars[at] == '"') {
        return at + 1 == chars.length || chars[at + 1] <= ' ' ? at : -1;
      }
    }
    return -1;
  }

  @Override
  public boolean endsInQuotes() {
    return false;
  }
}
