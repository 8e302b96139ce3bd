package dev.nadir.cli.minimize;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A part of one line of a problem file, which remembers its place for error messages.
 *
 * @param line counted from 1
 * @param column of the text's first character, counted from 1
 */
record Span(String text, int line, int column) {
  Span part(int from, int to) {
    return new Span(text.substring(from, to), line, column + from);
  }

  Span from(int index) {
    return part(index, text.length());
  }

  /** Drops spaces at both ends, including the no-break ones that pasted text has. */
  Span stripped() {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return part(from, to);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  /** Drops a comment: all from the first {@code #} that is not part of a name in backticks. */
  Span withoutComment() {
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      quoted ^= text.charAt(i) == '`';
      if (!quoted && text.charAt(i) == '#') {
        return part(0, i);
      }
    }
    return this;
  }

  /** Splits at the commas outside parentheses and backticks, and strips each part. */
  List<Span> items() {
    List<Span> items = new ArrayList<>();
    boolean quoted = false;
    int depth = 0;
    int from = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '`';
      if (!quoted) {
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        if (c == ',' && depth == 0) {
          items.add(part(from, i).stripped());
          from = i + 1;
        }
      }
    }
    items.add(from(from).stripped());
    return items;
  }

  /** Returns the rest from where a variable is first named. */
  Span fromName(String name) {
    Matcher use =
        Pattern.compile("(?<![\\p{L}\\p{Nd}_.])" + Pattern.quote(name) + "(?![\\p{L}\\p{Nd}_.(])")
            .matcher(text);
    return use.find() ? from(use.start()) : this;
  }
}
