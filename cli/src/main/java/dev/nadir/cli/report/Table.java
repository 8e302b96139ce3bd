package dev.nadir.cli.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows for a person to read. The first column is aligned left, the others right. */
public final class Table {
  final List<List<String>> lines = new ArrayList<>();

  private boolean left;

  public Table(String... headers) {
    row((Object[]) headers);
  }

  /** Aligns every column left, as suits prose. */
  public Table alignLeft() {
    left = true;
    return this;
  }

  /** Adds one cell per header. Numbers are rounded for reading; null and NaN show as a dash. */
  public Table row(@Nullable Object... cells) {
    List<String> line = new ArrayList<>();
    for (Object cell : cells) {
      line.add(Printout.describe(cell));
    }
    lines.add(line);
    return this;
  }

  void writeText(PrintWriter out) {
    int[] widths = new int[lines.get(0).size()];
    for (List<String> line : lines) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], line.get(column).length());
      }
    }
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = line.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        text.append(
            (column == 0 ? "" : "  ") + (column == 0 || left ? cell + padding : padding + cell));
      }
      out.println(text.toString().stripTrailing());
    }
  }
}
