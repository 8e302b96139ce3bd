package dev.nadir.cli.fit;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.io.internal.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the features that a flag names. A text column's name stands for all its levels. */
final class FeatureLookup {
  final List<String> names;

  private final Map<String, List<Integer>> members = new HashMap<>();

  FeatureLookup(List<String> names) {
    this.names = names;
  }

  /** Returns the feature of this name, else all that are named {@code name=level}. */
  List<Integer> find(String flag, String name, String remedy) {
    if (members.isEmpty()) {
      index();
    }
    List<Integer> found = members.get(name);
    if (found == null) {
      throw new BadInput(
          flag
              + ": no feature is named "
              + Input.quote(name)
              + "; they are "
              + Input.quote(names)
              + remedy);
    }
    return found;
  }

  /** Waits for the first look-up, since sparse data may have millions of features. */
  private void index() {
    for (int j = 0; j < names.size(); j++) {
      String name = names.get(j);
      for (int at = name.indexOf('='); at >= 0; at = name.indexOf('=', at + 1)) {
        members.computeIfAbsent(name.substring(0, at), unused -> new ArrayList<>()).add(j);
      }
    }
    for (int j = 0; j < names.size(); j++) {
      members.put(names.get(j), List.of(j));
    }
  }
}
