package dev.nadir.io;

import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.Wording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table are the target, the features, and the others that a fit reads. */
final class ColumnRoles {
  static final int NONE = -1;

  final int weights, offset, event, folds, target;
  final List<Integer> features = new ArrayList<>();

  /** The targets after the first, and the columns that are kept as text. */
  final List<Integer> moreTargets, kept;

  /** The columns that are text whatever they hold. */
  final Set<Integer> categorical;

  /** Whether a feature may hold text. */
  final boolean encodesText;

  final @Nullable Missing missing;

  private final Input input;
  private final Settings settings;
  private final List<String> names;
  private final ColumnLookup lookup;

  ColumnRoles(Input input, Rows rows, DataFile file) {
    this.input = input;
    settings = file.settings;
    names = rows.names();
    lookup = new ColumnLookup(input, names);
    encodesText = file.numericFeatures == null;
    missing = settings.constant(Option.MISSING, Missing.class);
    lookup.requireAll(
        settings,
        List.of(
            Option.TARGET,
            Option.WEIGHTS,
            Option.OFFSET,
            Option.EVENT,
            Option.FOLDS,
            Option.FEATURES,
            Option.IGNORE,
            Option.CATEGORICAL,
            Option.KEEP));
    weights = one(Option.WEIGHTS);
    offset = one(Option.OFFSET);
    event = one(Option.EVENT);
    folds = one(Option.FOLDS);
    kept = all(Option.KEEP);
    categorical = new HashSet<>(all(Option.CATEGORICAL));
    Set<Integer> chosen = new HashSet<>(all(Option.FEATURES)),
        ignored = new HashSet<>(all(Option.IGNORE));
    Set<Integer> others = new HashSet<>(kept);
    Collections.addAll(others, weights, offset, event, folds);
    List<Integer> targets = all(Option.TARGET);
    moreTargets = targets.stream().skip(1).toList();
    others.addAll(moreTargets);
    if (file.labels != null) {
      target = NONE;
    } else if (targets.isEmpty()) {
      target =
          defaultTarget(
              c ->
                  Stream.of(chosen, ignored, categorical, others)
                      .noneMatch(taken -> taken.contains(c)));
    } else {
      target = targets.get(0);
    }
    refuseDoubleRoles(chosen);
    Predicate<String> wanted = file.numericFeatures;
    for (int c = 0; c < names.size(); c++) {
      boolean byDefault =
          wanted != null ? wanted.test(names.get(c)) : chosen.isEmpty() && !others.contains(c);
      if (c == target || c == offset || ignored.contains(c) || !(byDefault || chosen.contains(c))) {
        continue;
      }
      if (isUnnamed(c) && !chosen.contains(c)) {
        input.notes.add(
            "column "
                + (c + 1)
                + (names.get(c).isEmpty() ? "" : ", " + Input.quote(names.get(c)) + ",")
                + " has no name and is left out");
      } else {
        features.add(lookup.find("the feature", names.get(c)));
      }
    }
    Set<Integer> optional = encodesText ? new HashSet<>(features) : Set.of();
    rows.mayIgnore(optional::contains);
  }

  private List<Integer> all(Option option) {
    return lookup.split(settings.all(option)).stream()
        .map(name -> lookup.find(Wording.mention(option), name))
        .toList();
  }

  private int one(Option option) {
    String name = settings.text(option);
    return name == null ? NONE : lookup.find(Wording.mention(option), name);
  }

  private boolean isUnnamed(int column) {
    return ColumnLookup.isUnnamed(names.get(column));
  }

  /** Returns the column named y or target, else the last one that is free. */
  private int defaultTarget(Predicate<Integer> isFree) {
    int found = NONE;
    for (int c = 0; c < names.size(); c++) {
      if (isFree.test(c) && !isUnnamed(c)) {
        found = c;
        if (names.get(c).equalsIgnoreCase("y") || names.get(c).equalsIgnoreCase("target")) {
          return lookup.find("the target", names.get(c));
        }
      }
    }
    if (found == NONE) {
      throw input.error("no column is left to be the target; name one with {target}");
    } else if (names.size() > 1) {
      input.notes.add(
          "the target is the last column, "
              + Input.quote(names.get(found))
              + "; {target} chooses another");
    }
    return lookup.find("the target", names.get(found));
  }

  private void refuseDoubleRoles(Set<Integer> chosen) {
    List<Integer> outcomes = new ArrayList<>(moreTargets);
    Stream.of(target, event).filter(c -> c != NONE).forEach(outcomes::add);
    if (new HashSet<>(outcomes).size() < outcomes.size()) {
      throw input.error("{target} and {event} name one column twice");
    } else if (!Collections.disjoint(chosen, outcomes)) {
      throw input.error(
          "the target cannot also be a feature; {features} must name a column other than the target");
    } else if (outcomes.contains(offset)) {
      throw input.error(
          "{offset} and " + (offset == event ? "{event}" : "{target}") + " name the same column");
    } else if (chosen.contains(offset) || categorical.contains(offset)) {
      throw input.error(
          "the {offset} column cannot also be a feature; take it out of {features} and {categorical}");
    }
  }

  /** Returns the columns that {@link SideColumns} reads, and that no row may lack. */
  List<Integer> sides() {
    return Stream.concat(moreTargets.stream(), Stream.of(event, folds))
        .filter(c -> c != NONE)
        .toList();
  }

  /** Returns how to tell the missing values of a column that may hold words. */
  MissingMarks.Kind kindOfText(int column) {
    return categorical.contains(column) ? MissingMarks.Kind.LEVELS : MissingMarks.Kind.EITHER;
  }
}
