package dev.nadir.io.internal;

import dev.nadir.io.Option;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the rows that sum up others. One that is called a total and adds up is skipped. A first or
 * last row that only looks like one is refused, since a level may be called total too.
 */
public final class Totals {
  /** A label is looked for in this many columns from the left, and as many more that hold text. */
  private static final int LABEL_COLUMNS = 3;

  /** The cells may be rounded for display, while their total was computed before. */
  private static final double LABELLED_TOLERANCE = 1e-2;

  private static final double UNLABELLED_TOLERANCE = 1e-6;

  /** With fewer rows, such as 1, 2 and then 3, a sum arises by chance. */
  private static final int MIN_UNLABELLED_ROWS = 4;

  private static final Set<String> SUMS =
      Set.of(
          "total",
          "totals",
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
    MEAN,
    /** Names a total only if all of its row adds up. */
    ALL
  }

  private final Input input;
  private final Rows rows;
  private final boolean keeps;
  private final int[] labelColumns;

  /** The numbers that were read from the latest row of data; NaN for the rest. */
  private final double[] latest;

  /** Over the rows of data before the latest, and as they were at the last subtotal. */
  private final double[] sums, sumsAtSubtotal;

  private final long[] counts;
  private long dataRows, latestLine, firstLine, sumLabels, skipped, firstSkipped;
  private Label latestLabel = Label.NONE, firstLabel = Label.NONE;

  Totals(Input input, Rows rows, RowSource source, boolean keeps) {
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
    latest = new double[columns];
    Arrays.fill(latest, Double.NaN);
    sums = new double[columns];
    sumsAtSubtotal = new double[columns];
    counts = new long[columns];
  }

  void record(int column, double value) {
    latest[column] = value;
  }

  long count(int column) {
    return counts[column] + (Double.isNaN(latest[column]) ? 0 : 1);
  }

  /** Returns whether the row that has just been reached is data. */
  boolean beginRow() {
    for (int c = 0; c < latest.length; c++) {
      if (!Double.isNaN(latest[c])) {
        sums[c] += latest[c];
        counts[c]++;
        latest[c] = Double.NaN;
      }
    }
    Label label = keeps ? Label.NONE : label();
    if (dataRows >= 2 && sumsUp(label)) {
      System.arraycopy(sums, 0, sumsAtSubtotal, 0, sums.length);
      firstSkipped = skipped++ == 0 ? rows.line() : firstSkipped;
      latestLabel = Label.NONE;
      return false;
    }
    sumLabels += label == Label.SUM ? 1 : 0;
    latestLabel = label;
    latestLine = rows.line();
    if (dataRows++ == 0) {
      firstLabel = label;
      firstLine = latestLine;
    }
    return true;
  }

  private Label label() {
    for (int c : labelColumns) {
      if (!rows.isPlainNumber(c)) {
        String text = rows.text(c);
        if (isLabel(text)) {
          return Label.SUM;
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
    String text = cell.toLowerCase(Locale.ROOT).replace(':', ' ').strip();
    return SUMS.contains(text.substring(text.lastIndexOf(' ') + 1))
        || SUMS.contains(text.substring(0, Math.max(0, text.indexOf(' '))));
  }

  private boolean sumsUp(Label label) {
    return switch (label) {
      case NONE -> false;
      case SUM ->
          sumLabels == 0
              && (agreement(c -> sums[c]) >= 0.5
                  || agreement(c -> sums[c] - sumsAtSubtotal[c]) >= 0.5);
      case MEAN -> skipped > 0 && agreement(c -> sums[c] / counts[c]) > 0.5;
      case ALL -> dataRows > 2 && agreement(c -> sums[c]) == 1;
    };
  }

  private double agreement(IntToDoubleFunction expected) {
    return share(rows::peek, expected, LABELLED_TOLERANCE);
  }

  /**
   * Of the columns with numbers above and in the row, returns the share that agree; NaN if none.
   */
  private double share(IntToDoubleFunction row, IntToDoubleFunction expected, double tolerance) {
    int compared = 0, agreeing = 0;
    for (int c = 0; c < sums.length; c++) {
      double value = counts[c] == 0 ? Double.NaN : row.applyAsDouble(c);
      double wanted = expected.applyAsDouble(c);
      // Centred or sparse columns sum to zero, and so would agree with any row of zeros.
      if (!Double.isNaN(value) && !(value == 0 && Math.abs(wanted) < tolerance)) {
        compared++;
        agreeing += Math.abs(value - wanted) <= tolerance * Math.abs(wanted) ? 1 : 0;
      }
    }
    return agreeing / (double) compared;
  }

  /** Judges the first and last rows, once all have been read. */
  void finish() {
    if (skipped > 0) {
      input.notes.add(
          "skipped "
              + skipped
              + " row(s) of totals, the first on "
              + rows.place(firstSkipped)
              + "; {keep-totals} keeps them");
    }
    if (keeps || dataRows < 3) {
      return;
    }
    if (sumLabels == 1 && (latestLabel == Label.SUM || firstLabel == Label.SUM)) {
      refuse(latestLabel == Label.SUM ? latestLine : firstLine, "is called a total");
    } else if (latestLabel == Label.MEAN
        && share(c -> latest[c], c -> sums[c] / counts[c], LABELLED_TOLERANCE) > 0.5) {
      refuse(latestLine, "holds the means of those above, like a totals row");
    } else if (lastRowIsTheSum()) {
      refuse(latestLine, "holds the totals of those above");
    }
  }

  private boolean lastRowIsTheSum() {
    long columns = Arrays.stream(latest).filter(Double::isFinite).count();
    // Small whole numbers, such as 0, 0, 1, 0 and then 1, add up by chance.
    long telling =
        Arrays.stream(latest).filter(v -> Math.abs(v) > dataRows || Math.abs(v % 1) > 0).count();
    return dataRows > MIN_UNLABELLED_ROWS
        && telling >= Math.min(2, columns)
        && share(c -> latest[c], c -> sums[c], UNLABELLED_TOLERANCE) == 1;
  }

  private void refuse(long line, String finding) {
    input.problems.add(
        rows.fault(
                line,
                0,
                "this row " + finding + "; leave it out with {remedy}, or say {keep-totals}")
            .settledBy(Settings.of(Option.SKIP_LINES, line)));
  }
}
