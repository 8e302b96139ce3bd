package dev.nadir.cli.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The names of a delimited file's columns, and the role of each. */
final class CsvColumns {
  final boolean hasHeader;
  final List<String> names;
  final int target;
  final int weights;
  final List<Integer> features = new ArrayList<>();

  private final Input input;

  CsvColumns(
      Input input, List<String> first, Numbers numbers, DataFlags flags, List<String> notes) {
    this.input = input;
    hasHeader = flags.header != null ? flags.header : looksLikeHeader(first, numbers);
    names = hasHeader ? first : Dataset.numbered(first.size());
    if (!hasHeader && flags.header == null) {
      notes.add("the first row holds only numbers, so it is read as data; --header says otherwise");
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!name.isEmpty() && !seen.add(name)) {
        throw input.error("two columns are named " + Input.quote(name) + "; rename one");
      }
    }
    weights = flags.weights == null ? -1 : find("--weights", flags.weights);
    Set<Integer> ignored = new HashSet<>();
    for (String name : flags.ignored) {
      ignored.add(find("--ignore", name));
    }
    ignored.add(weights);
    target =
        flags.labels != null
            ? -1
            : flags.target != null ? find("--target", flags.target) : defaultTarget(ignored, notes);
    for (int c = 0; c < names.size(); c++) {
      if (names.get(c).isEmpty()) {
        notes.add("column " + (c + 1) + " has no name and is left out");
      } else if (c != target && !ignored.contains(c)) {
        features.add(c);
      }
    }
  }

  private boolean looksLikeHeader(List<String> first, Numbers numbers) {
    boolean counts = first.size() > 2;
    for (int c = 0; c < first.size(); c++) {
      String cell = first.get(c);
      if (Double.isNaN(numbers.parse(cell)) && !Numbers.isAmbiguous(cell)) {
        return true;
      }
      counts &= cell.equals(Integer.toString(c));
    }
    if (counts) {
      throw input.error(
          "the first row, 0, 1, 2..., may be names or data; say --header or --no-header");
    }
    return false;
  }

  private int defaultTarget(Set<Integer> ignored, List<String> notes) {
    int last = -1;
    for (int c = 0; c < names.size(); c++) {
      if (!ignored.contains(c) && !names.get(c).isEmpty()) {
        if (names.get(c).equalsIgnoreCase("y") || names.get(c).equalsIgnoreCase("target")) {
          return c;
        }
        last = c;
      }
    }
    if (last < 0) {
      throw input.error("no column is left to be the target");
    }
    notes.add(
        "the target is the last column, "
            + Input.quote(names.get(last))
            + "; --target chooses another");
    return last;
  }

  /** Finds a column by its exact name, or else by the only name that differs in case alone. */
  private int find(String flag, String name) {
    List<Integer> matches = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      if (names.get(c).equals(name)) {
        return c;
      } else if (names.get(c).equalsIgnoreCase(name.strip())) {
        matches.add(c);
      }
    }
    if (matches.size() == 1) {
      return matches.get(0);
    }
    List<String> shown = names.stream().limit(20).map(Input::quote).toList();
    throw input.error(
        flag
            + " "
            + Input.quote(name)
            + " does not name one column; they are "
            + String.join(", ", shown)
            + (names.size() > shown.size() ? ", ..." : ""));
  }

  String describe(int column) {
    return (column + 1)
        + (hasHeader && column < names.size() ? " (" + Input.quote(names.get(column)) + ")" : "");
  }
}
