package dev.nadir.io.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.util.Set;

/** A text with some lines turned to spaces, so that a parser passes them and still counts them. */
final class BlankedLines extends Reader {
  private final Reader text;
  private final Set<Long> lines;
  private long line = 1;
  private boolean blank, afterReturn;

  BlankedLines(Reader text, Set<Long> lines) {
    this.text = text;
    this.lines = lines;
    blank = lines.contains(line);
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = text.read(into, offset, length);
    for (int i = offset; i < offset + count; i++) {
      char c = into[i];
      if (c == '\r' || (c == '\n' && !afterReturn)) {
        blank = lines.contains(++line);
      } else if (blank && c != '\n') {
        into[i] = ' ';
      }
      afterReturn = c == '\r';
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
