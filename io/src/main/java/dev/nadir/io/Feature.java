package dev.nadir.io;

import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.Dates;
import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.Encodings;
import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.model.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Learns, while a table is read, whether a column holds numbers or text, and its means. */
final class Feature {
  /** More levels than this are taken for identifiers at once, to spare the rest of the file. */
  private static final int MAX_LEVELS = 1000;

  /** Up to this many levels are encoded even if most of them occur once. */
  private static final int FEW_LEVELS = 20;

  /** A number beside a unit or mark that is not read, as in 3 kg, $1.5M or '12. */
  private static final String QUANTITY = "[-+'=\"\\p{Sc} ]{0,4}\\d[\\d.,]*+\\D{0,8}";

  final int position;

  private final Input input;
  private final Rows rows;
  private final TableProblems problems;
  private final MissingMarks.Kind kind;
  private final boolean encodesText;
  private final boolean categorical;

  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> levels = new ArrayList<>();
  private final List<Long> levelLines = new ArrayList<>();
  private final DoubleList levelWeights = new DoubleList();
  private boolean hasNumbers;
  private boolean hasWords;

  private long present;
  private double presentWeight;
  private double sum;

  Feature(Input input, Rows rows, int position, ColumnRoles roles, TableProblems problems) {
    this.input = input;
    this.rows = rows;
    this.position = position;
    this.problems = problems;
    encodesText = roles.encodesText;
    categorical = roles.categorical.contains(position);
    kind = encodesText ? roles.kindOfText(position) : MissingMarks.Kind.NUMBERS;
  }

  /** Such levels as 4G and 5G are meant, so what looks like quantities gets only a warning. */
  void noteEncoding(List<String> encoded) {
    if (encoded.isEmpty()) {
      return;
    }
    String name = Input.quote(name());
    input.notes.add(
        name + " is one-hot encoded as " + encoded.size() + " feature(s): " + Input.quote(encoded));
    if (!categorical
        && encoded.size() > 2
        && encoded.stream().allMatch(level -> level.matches(QUANTITY))) {
      input.notes.add(
          name
              + " looks like quantities, but is fitted as text; to fit it as numbers, take the units and marks out of cells such as "
              + Input.quote(encoded.get(0)));
    }
  }

  /** Returns this row's number, its level's code by order of appearance, or NaN if missing. */
  double read() {
    boolean isLevel = categorical || (hasWords && codes.containsKey(rows.text(position)));
    double value = isLevel ? Double.NaN : rows.number(position);
    if (Double.isNaN(value)) {
      value = readText(rows.text(position));
    } else {
      hasNumbers = true;
    }
    if (hasWords && (mixesTypes() || hasTooManyLevels())) {
      input.problems.foresee();
    }
    return value;
  }

  private double readText(String cell) {
    Integer code = codes.get(cell);
    if (code == null && rows.isMissing(position, hasNumbers ? MissingMarks.Kind.NUMBERS : kind)) {
      problems.gap(position);
      return Double.NaN;
    }
    hasWords = true;
    problems.wordsOf(position).add(rows.line(), cell);
    if (code != null || hasTooManyLevels()) {
      return code == null ? 0 : code;
    }
    levelLines.add(rows.line());
    codes.put(cell, levels.size());
    levels.add(cell);
    levelWeights.add(0);
    return levels.size() - 1;
  }

  /** Returns whether it has words, and should not. */
  boolean mixesTypes() {
    return hasWords && (hasNumbers || !encodesText);
  }

  /** Counts a value that {@link #read} returned, of a row that is kept. */
  void count(double value, double weight) {
    present++;
    presentWeight += weight;
    if (!hasWords) {
      sum += weight * value;
    } else if (!hasNumbers) {
      levelWeights.values[(int) value] += weight;
    }
  }

  String name() {
    return rows.names().get(position);
  }

  boolean hasValues() {
    return presentWeight > 0;
  }

  boolean hasTooManyLevels() {
    return hasWords && !categorical && levels.size() > MAX_LEVELS;
  }

  private boolean isIdLike() {
    long count = keptLevels().size();
    boolean rarelyRepeats =
        count > FEW_LEVELS ? 2 * count > present : count > 2 && count == present;
    return hasTooManyLevels() || (!categorical && rarelyRepeats);
  }

  /** Returns what is wrong with the column as a whole, if anything but {@link #mixesTypes}. */
  @Nullable Fault fault() {
    if (mixesTypes()) {
      return null;
    } else if (!hasWords && !hasNumbers) {
      return input
          .fault(
              "column "
                  + Input.quote(name())
                  + " has no value; leave it out"
                  + (encodesText ? " with {remedy}" : ""))
          .settledBy(rows.ignoring(position));
    }
    for (int code = 0; code < levels.size(); code++) {
      if (levels.get(code).indexOf(Encodings.INVALID) >= 0) {
        return faultOfLevel(code, " has a damaged character; correct it, or save the file as UTF-8")
            .settledBy(rows.ignoring(position));
      }
    }
    if (categorical || !hasWords) {
      return null;
    } else if (2 * levels.stream().filter(Dates::resembles).count() > levels.size()) {
      return faultOfLevel(
              0,
              " begins a column of dates that cannot be read; write them as 2024-12-31, or leave them out with {remedy}. If they are no dates, see {categorical}")
          .settledBy(rows.ignoring(position));
    } else if (isIdLike()) {
      return input
          .fault(
              "these look like identifiers, not categories: "
                  + Input.quote(name())
                  + (hasTooManyLevels()
                      ? " (over " + MAX_LEVELS + " different texts)"
                      : " (" + levels.size() + " different texts in " + present + " rows)")
                  + "; leave them out with {remedy}, or encode them with {categorical}")
          .settledBy(rows.ignoring(position));
    }
    return lookAlikes();
  }

  private Fault faultOfLevel(int code, String finding) {
    return rows.fault(levelLines.get(code), position, Input.quote(levels.get(code)) + finding);
  }

  /** Levels such as red, RED and red. are more often one level, mistyped, than three. */
  private @Nullable Fault lookAlikes() {
    Map<String, String> seen = new HashMap<>();
    for (int code = 0; code < levels.size(); code++) {
      String level = levels.get(code);
      String similar = seen.put(ColumnLookup.fold(level).replaceAll("[\\s\"]|\\.$", ""), level);
      if (similar != null) {
        return faultOfLevel(
                code,
                " looks like "
                    + Input.quote(similar)
                    + "; spell them alike, or keep them apart with {remedy}")
            .settledBy(Settings.of(Option.CATEGORICAL, name()));
      }
    }
    return null;
  }

  /**
   * A level that only dropped rows had is forgotten; the rest are sorted, whatever the row order.
   */
  private List<String> keptLevels() {
    List<String> kept = new ArrayList<>();
    for (int code = 0; code < levels.size(); code++) {
      if (levelWeights.values[code] > 0) {
        kept.add(levels.get(code));
      }
    }
    kept.sort(null);
    return kept;
  }

  Column column() {
    return (levels.isEmpty() ? Column.number(name()) : Column.text(name(), keptLevels()))
        .withMeans(means());
  }

  private double[] means() {
    if (levels.isEmpty()) {
      return new double[] {sum / presentWeight};
    }
    return keptLevels().stream()
        .mapToDouble(level -> levelWeights.values[codes.getOrDefault(level, 0)] / presentWeight)
        .toArray();
  }

  /** Writes a value that {@link #read} returned as features, the first of them at {@code at}. */
  @FunctionalInterface
  interface Encoder {
    /** The row holds zeros beforehand. */
    void write(double value, double[] row);
  }

  Encoder encoder(int at) {
    double[] means = means();
    int[] places = levels.stream().mapToInt(column()::code).toArray();
    return (value, row) -> {
      if (Double.isNaN(value)) {
        System.arraycopy(means, 0, row, at, means.length);
      } else if (places.length == 0) {
        row[at] = value;
      } else if (places[(int) value] >= 0) {
        row[at + places[(int) value]] = 1;
      }
    };
  }
}
