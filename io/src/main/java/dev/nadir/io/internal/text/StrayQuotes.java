package dev.nadir.io.internal.text;

import dev.nadir.io.internal.NumberStyle;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells a cell of several lines from rows that two stray quotes have run together. */
final class StrayQuotes {
  private StrayQuotes() {}

  /** Returns whether the cell's lines would be rows of the table's width, and hold a number. */
  static boolean swallowRows(CsvCells record, int column, char separator, int width) {
    List<String[]> lines =
        record
            .text(column)
            .lines()
            .filter(line -> !line.isBlank())
            .map(line -> line.split(Pattern.quote(String.valueOf(separator)), -1))
            .toList();
    int fitting = 0;
    for (int i = 0; i < lines.size(); i++) {
      int before = i == 0 ? column : 0,
          after = i == lines.size() - 1 ? record.count - column - 1 : 0;
      fitting += before + lines.get(i).length + after == width ? 1 : 0;
    }
    return fitting >= 2
        && 2 * fitting > lines.size()
        && (width > 2
            || lines.stream()
                .flatMap(Arrays::stream)
                .map(String::strip)
                .anyMatch(NumberStyle::inAnyStyle));
  }
}
