package dev.nadir.io;

import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Gaps;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.StrayWords;
import dev.nadir.io.internal.Wording;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tallies a table's bad cells, and finds one set of options that would settle them all. */
final class TableProblems {
  /** A text target with more values than this is more likely the wrong column than classes. */
  private static final int MAX_SUGGESTED_CLASSES = 5;

  private final Input input;
  private final Rows rows;
  private final ColumnRoles roles;
  private final Gaps gaps;
  private final Map<Integer, StrayWords> words = new TreeMap<>();

  /** For each column of text, a word that was taken for a missing value. */
  private final Map<Integer, String> possibleLevels = new TreeMap<>();

  private final BitSet refused = new BitSet();

  TableProblems(Input input, Rows rows, ColumnRoles roles) {
    this.input = input;
    this.rows = rows;
    this.roles = roles;
    gaps = new Gaps(rows);
  }

  /** Takes a missing cell of the current row. */
  void gap(int column) {
    if (roles.missing == null) {
      gaps.add(column);
      input.problems.foresee();
    }
    if (!possibleLevels.containsKey(column) && !rows.isMissing(column, MissingMarks.Kind.LEVELS)) {
      possibleLevels.put(column, rows.text(column));
    }
  }

  StrayWords wordsOf(int column) {
    return words.computeIfAbsent(column, c -> new StrayWords(rows, c));
  }

  /** Runs a step that may refuse a cell, until it has done so once for this column. */
  void attempt(int column, Runnable step) {
    try {
      if (!refused.get(column)) {
        step.run();
      }
    } catch (DataException refusal) {
      refused.set(column);
      refusal.problems().forEach(input.problems::add);
    }
  }

  /** Adds the problems of the rows that have been read. */
  void report(List<Feature> features, long rowCount, boolean isWholeFile) {

    for (Feature feature : features) {
      Fault fault = isWholeFile || feature.hasTooManyLevels() ? feature.fault() : null;
      if (fault != null) {
        input.problems.add(fault);
      }
      if (!feature.mixesTypes()) {
        words.remove(feature.position);
      }
      if (fault != null
          && !fault.remedy().isEmpty()
          && fault.remedy().equals(rows.ignoring(feature.position))) {
        gaps.remove(feature.position);
      }
    }
    words.forEach(
        (column, found) -> {
          if (!found.mayBeMissing() && !rows.ignoring(column).isEmpty()) {
            gaps.remove(column);
          }
        });
    // Dropping is the safer choice, unless it would leave few rows.
    List<Setting> missing =
        roles.missing != null
            ? List.of()
            : List.of(
                Settings.of(
                    Option.MISSING, 2 * gaps.count() > rowCount ? Missing.MEAN : Missing.DROP));
    words.forEach(
        (column, found) ->
            input.problems.add(isTextTarget(column) ? textTarget(found) : found.fault(missing)));
    if (gaps.count() > 0) {
      boolean fillable = gaps.columns().stream().anyMatch(roles.features::contains);
      input.problems.add(
          gaps.fault(
                  "; fill it in, or say {missing drop}"
                      + (fillable ? " or {missing mean}" : "")
                      + gaps.columns().stream()
                          .map(this::levelHint)
                          .filter(hint -> !hint.isEmpty())
                          .findFirst()
                          .map(hint -> "; " + hint)
                          .orElse(""))
              .settledBy(missing));
    }
  }

  /** Notes the words that were dropped or filled in, but may have been meant. */
  void noteLevels() {
    possibleLevels.keySet().stream()
        .map(this::levelHint)
        .filter(hint -> !hint.isEmpty())
        .forEach(input.notes::add);
  }

  private String levelHint(int column) {
    String word = possibleLevels.get(column);
    boolean isText =
        roles.encodesText
            && rows.numbersRead(column) == 0
            && (column == roles.target || roles.features.contains(column));
    return word == null || !isText
        ? ""
        : "if "
            + Input.quote(word)
            + " is a level and no missing value, keep it with "
            + Wording.mention(Settings.of(Option.CATEGORICAL, rows.names().get(column)));
  }

  private boolean isTextTarget(int column) {
    return column == roles.target && roles.encodesText && rows.numbersRead(column) == 0;
  }

  private Fault textTarget(StrayWords found) {
    Setting loss = Settings.of(Option.LOSS, found.variety() > 2 ? "multinomial" : "logistic");
    return found
        .fault(
            "; correct it, choose another {target}, or for "
                + (found.variety() > 2 ? "" : "two ")
                + "classes say "
                + Wording.mention(loss))
        .settledBy(found.variety() > MAX_SUGGESTED_CLASSES ? List.of() : List.of(loss));
  }
}
