package dev.nadir.io.internal;

import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the rows that sum up others. One that is called a total and adds up is skipped. A first or
 * last row that only looks like one is refused, since a level may be called total too.
 */
public final class Totals {
  /** A label is looked for in this many columns from the left, and as many more that hold text. */
  private static final int LABEL_COLUMNS = 3;

  /** More labelled rows than this are not listed for the user to leave out. */
  private static final int MAX_LISTED = 20;

  private static final Set<String> SUMS =
      Set.of(
          "total",
          "totals",
          "grand total",
          "subtotal",
          "sub-total",
          "sum",
          "summe",
          "gesamt",
          "insgesamt",
          "gesamtergebnis",
          "totaal",
          "totale",
          "totalt",
          "somme",
          "suma",
          "\u03c3",
          "\u0438\u0442\u043e\u0433\u043e",
          "\u5408\u8a08",
          "\u5408\u8ba1");

  private static final Set<String> MEANS = Set.of("mean", "average", "avg");

  private enum Label {
    NONE,
    SUM,
    /** Only has the word, as a product's name may. */
    SUM_AMONG_WORDS,
    MEAN,
    /** Names a total only if all of its row adds up. */
    ALL;

    boolean namesASum() {
      return this == SUM || this == SUM_AMONG_WORDS;
    }
  }

  private final Input input;
  private final Rows rows;
  private final boolean keeps;
  private final int[] labelColumns;

  private final ColumnSums sums;

  /** The first lines that are called totals, but do not add up. */
  private final List<Long> unmatchedLines = new ArrayList<>();

  private long unmatched, rowsBeforeUnmatched, latestLine, skipped, firstSkipped;
  private Label latestLabel = Label.NONE;

  Totals(Input input, Rows rows, RowSource source, ColumnSums sums, boolean keeps) {
    int columns = source.names().size();
    List<String> first = source.sample().stream().findFirst().orElse(List.of());
    labelColumns =
        IntStream.concat(
                IntStream.range(0, Math.min(LABEL_COLUMNS, columns)),
                IntStream.range(LABEL_COLUMNS, Math.min(columns, first.size()))
                    .filter(c -> !NumberStyle.inAnyStyle(first.get(c)))
                    .limit(LABEL_COLUMNS))
            .toArray();
    this.input = input;
    this.rows = rows;
    this.keeps = keeps;
    this.sums = sums;
  }

  /** Returns whether the row that has just been reached is data. */
  boolean beginRow() {
    sums.addLatest();
    Label label = keeps ? Label.NONE : label();
    if (sumsUp(label)) {
      sums.markSubtotal();
      firstSkipped = skipped++ == 0 ? rows.line() : firstSkipped;
      latestLabel = Label.NONE;
      return false;
    }
    latestLabel = label;
    latestLine = rows.line();
    if (label.namesASum() && unmatched++ < MAX_LISTED) {
      unmatchedLines.add(latestLine);
      rowsBeforeUnmatched = sums.rows();
    }
    return true;
  }

  private Label label() {
    for (int c : labelColumns) {
      if (!rows.isPlainNumber(c)) {
        String text = rows.text(c);
        if (isLabel(text)) {
          return SUMS.contains(words(text)) ? Label.SUM : Label.SUM_AMONG_WORDS;
        } else if (MEANS.contains(text.toLowerCase(Locale.ROOT))) {
          return Label.MEAN;
        } else if (text.equalsIgnoreCase("all") || text.equalsIgnoreCase("overall")) {
          return Label.ALL;
        }
      }
    }
    return Label.NONE;
  }

  /** Returns whether a cell's first or last word calls its row a total. */
  public static boolean isLabel(String cell) {
    String text = words(cell);
    return SUMS.contains(text.substring(text.lastIndexOf(' ') + 1))
        || SUMS.contains(text.substring(0, Math.max(0, text.indexOf(' '))));
  }

  private static String words(String cell) {
    return cell.toLowerCase(Locale.ROOT).replace(':', ' ').strip();
  }

  private boolean sumsUp(Label label) {
    return switch (label) {
      case NONE -> false;
      case SUM, SUM_AMONG_WORDS ->
          unmatched <= skipped && sums.areSummedBy(rows::peek, label == Label.SUM);
      case MEAN -> skipped > 0 && sums.areAveragedBy(rows::peek);
      case ALL -> sums.areAllSummedBy(rows::peek);
    };
  }

  /**
   * Judges the rows that were kept, once all have been read.
   *
   * @param refuses whether a row in doubt is a problem
   */
  void finish(boolean refuses) {
    if (skipped > 0) {
      input.notes.add(
          "skipped "
              + skipped
              + " row(s) of totals, the first on "
              + rows.place(firstSkipped)
              + "; {keep-totals} keeps them");
    }
    if (keeps || !refuses) {
      return;
    } else if (latestLabel == Label.MEAN && sums.latestIsTheMean()) {
      refuse(latestLine, "holds the means of those above, like a totals row");
    } else if (!latestLabel.namesASum() && sums.latestIsTheSum()) {
      refuse(latestLine, "holds the totals of those above");
    }
    sums.addLatest();
    boolean atAnEnd = rowsBeforeUnmatched == 0 || rowsBeforeUnmatched >= sums.rows() - 1;
    if (unmatched > 0 && (skipped > 0 || (unmatched == 1 && atAnEnd && sums.rows() > 2))) {
      boolean mostlyData = unmatched > Math.min(MAX_LISTED, Math.max(1, skipped));
      input.problems.add(
          fault(unmatchedLines.get(0), "is called a total, but does not add up")
              .settledBy(
                  mostlyData
                      ? List.of(Settings.of(Option.KEEP_TOTALS, true))
                      : skipping(unmatchedLines)));
    } else if (unmatched > 0) {
      input.notes.add(
          unmatched
              + " row(s) are called totals but do not add up, so they are data; the first is on "
              + rows.place(unmatchedLines.get(0)));
    }
  }

  private void refuse(long line, String finding) {
    input.problems.add(fault(line, finding).settledBy(skipping(List.of(line))));
  }

  private Fault fault(long line, String finding) {
    return rows.fault(
        line,
        0,
        "this row "
            + finding
            + "; leave it out with {skip-lines "
            + line
            + "}, or say {keep-totals}");
  }

  private static List<Setting> skipping(List<Long> lines) {
    return lines.stream().map(line -> Settings.of(Option.SKIP_LINES, line)).toList();
  }
}
