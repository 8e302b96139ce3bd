package dev.nadir.io.internal.text;

import dev.nadir.io.internal.TableHead;
import java.util.ArrayList;
import java.util.List;

/** The lines that begin with #. Not all are comments: #N/A, #ff0000 or #12 may begin a row. */
final class Comments {
  /** Those above the table, without their #, and the blank lines among them. */
  final List<String> leading = new ArrayList<>();

  /** The sample after them. */
  final String rest;

  Comments(String sample) {
    // Where every line begins with #, that is no mark of a comment.
    boolean everyLine =
        sample.startsWith("#")
            && sample.lines().allMatch(line -> line.isBlank() || line.startsWith("#"));
    int from = 0;
    while (from < sample.length()) {
      int end = from;
      while (end < sample.length() && sample.charAt(end) != '\n' && sample.charAt(end) != '\r') {
        end++;
      }
      String line = sample.substring(from, end).strip();
      boolean isColourOrNumber =
          line.startsWith("#") && line.matches("#\\p{XDigit}*\\d\\p{XDigit}*[,;|\t].*");
      if (!line.isEmpty() && !isComment(line, everyLine || isColourOrNumber)) {
        break;
      }
      leading.add(line);
      from = Math.min(sample.length(), end + (sample.startsWith("\r\n", end) ? 2 : 1));
    }
    rest = sample.substring(from);
  }

  /**
   * Returns whether a line, or a row by its first cell, is a comment.
   *
   * @param mayBeData whether the row would fit the table, so that only a clear mark counts
   */
  static boolean isComment(String start, boolean mayBeData) {
    if (!start.startsWith("#") || isSpreadsheetError(start)) {
      return false;
    }
    return !mayBeData || start.startsWith("# ") || start.startsWith("##");
  }

  private static boolean isSpreadsheetError(String start) {
    return start.matches("(?s)#(N/A|NA\\b|[A-Z/0]+[!?]).*");
  }

  /** Returns the text of a comment that may hold names, or of a header that begins with #. */
  static String withoutMark(String comment) {
    boolean namesAColumn = comment.startsWith("# of ") || comment.matches("(?s)# *[,;|].*");
    return namesAColumn
        ? comment
        : comment.replaceFirst("^#+\\s*(?i:(columns?|fields|names):)?", "");
  }

  /** Joins units in brackets to the names before them, which spaces have split them from. */
  static List<String> withUnitsJoined(List<String> words) {
    List<String> names = new ArrayList<>();
    for (String word : words) {
      if (TableHead.isBracketed(word) && !names.isEmpty()) {
        names.set(names.size() - 1, names.get(names.size() - 1) + " " + word);
      } else {
        names.add(word);
      }
    }
    return names;
  }
}
