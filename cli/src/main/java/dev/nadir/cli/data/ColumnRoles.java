package dev.nadir.cli.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table are the target, the features, and the others that a fit reads. */
final class ColumnRoles {
  static final int NONE = -1;

  final int weights;
  final int offset;
  final List<Integer> features = new ArrayList<>();

  /** The features that are text whatever they hold. */
  final Set<Integer> categorical = new HashSet<>();

  /** The targets after the first. */
  final List<Integer> moreTargets = new ArrayList<>();

  int target = NONE, event = NONE, folds = NONE;

  /** Whether a feature may hold text. */
  boolean encodesText;

  private final Input input;
  private final List<String> names;
  private final ColumnLookup lookup;

  ColumnRoles(Input input, List<String> names, @Nullable String weights, @Nullable String offset) {
    this.input = input;
    this.names = names;
    lookup = new ColumnLookup(input, names);
    this.weights = find("--weights", weights);
    this.offset = find("--offset", offset);
  }

  Set<Integer> find(String flag, List<String> wanted) {
    Set<Integer> found = new HashSet<>();
    wanted.forEach(name -> found.add(lookup.find(flag, name)));
    return found;
  }

  int find(String flag, @Nullable String name) {
    return name == null ? NONE : lookup.find(flag, name);
  }

  /** Returns the columns that {@link SideColumns} reads. */
  List<Integer> sides() {
    return Stream.concat(moreTargets.stream(), Stream.of(event, folds))
        .filter(c -> c != NONE)
        .toList();
  }

  /** As {@link #chooseTarget}, for one name or several between commas. */
  void chooseTargets(@Nullable String names, Set<Integer> taken) {
    List<String> each = names == null ? List.of() : lookup.split(names);
    chooseTarget(each.isEmpty() ? null : each.get(0), taken);
    each.stream().skip(1).forEach(name -> moreTargets.add(lookup.find("--target", name)));
  }

  /** Without a name, the target is y or target, else the last column that has no other role. */
  void chooseTarget(@Nullable String name, Set<Integer> taken) {
    if (name != null) {
      target = lookup.find("--target", name);
      return;
    }
    for (int c = 0; c < names.size(); c++) {
      if (c != weights && c != offset && !taken.contains(c) && !names.get(c).isEmpty()) {
        target = c;
        if (names.get(c).equalsIgnoreCase("y") || names.get(c).equalsIgnoreCase("target")) {
          break;
        }
      }
    }
    if (target == NONE) {
      throw input.error("no column is left to be the target; name one with --target");
    }
    String chosen = names.get(lookup.find("the target", names.get(target)));
    if (names.size() > 1 && !chosen.equalsIgnoreCase("y") && !chosen.equalsIgnoreCase("target")) {
      input.notes.add(
          "the target is the last column, " + Input.quote(chosen) + "; --target chooses another");
    }
  }

  void chooseFeatures(Predicate<Integer> wanted) {
    for (int c = 0; c < names.size(); c++) {
      if (c == target || c == offset || !wanted.test(c)) {
        continue;
      }
      if (names.get(c).isEmpty()) {
        input.notes.add("column " + (c + 1) + " has no name and is left out");
      } else {
        features.add(lookup.find("the feature", names.get(c)));
      }
    }
  }
}
