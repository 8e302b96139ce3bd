package dev.nadir.io.internal;

import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The cells of one column that are words where numbers are needed. */
public final class StrayWords {
  /** More different words than this are no spellings of a missing value. */
  private static final int MAX_SPELLINGS = 5;

  private final Rows rows;
  private final int column;
  private final Set<String> words = new LinkedHashSet<>();
  private long firstLine, count;

  public StrayWords(Rows rows, int column) {
    this.rows = rows;
    this.column = column;
  }

  public void add(long line, String word) {
    firstLine = count++ == 0 ? line : firstLine;
    if (words.size() <= MAX_SPELLINGS) {
      words.add(word);
    }
  }

  /** Returns whether the words are few enough to be taken for missing values. */
  public boolean mayBeMissing() {
    long numbers = rows.numbersRead(column);
    return words.size() <= MAX_SPELLINGS
        && numbers > 0
        && (numbers >= count || words.stream().allMatch(MissingMarks::amongNumbers))
        && words.stream().allMatch(word -> word.chars().noneMatch(c -> c == ',' || c < ' '));
  }

  /** Returns how many different words there are, or a few if there are many. */
  public int variety() {
    return words.size();
  }

  /** Returns the fault, whose text ends with this advice. */
  public Fault fault(String advice) {
    String first = words.iterator().next();
    return rows.fault(
        firstLine,
        column,
        Input.quote(first)
            + (Dates.resembles(first)
                ? " is a date that cannot be read"
                : " is not a finite number")
            + advice);
  }

  /**
   * Returns the fault with the usual remedy.
   *
   * @param missing how to deal with missing values, unless that has been said
   */
  public Fault fault(List<Setting> missing) {
    List<Setting> remedy = new ArrayList<>(rows.ignoring(column));
    String others =
        (remedy.isEmpty() || rows.numbersRead(column) == 0 ? "" : ", but other cells are")
            + (count > 1 ? " (" + count + " are not)" : "");
    String asText = remedy.isEmpty() ? "" : "; {categorical} would make the column text";
    if (mayBeMissing()) {
      remedy.clear();
      words.forEach(word -> remedy.add(Settings.of(Option.NA, word)));
      remedy.addAll(missing);
    }
    return fault(others + "; correct it" + (remedy.isEmpty() ? "" : ", or say {remedy}") + asText)
        .settledBy(remedy);
  }
}
