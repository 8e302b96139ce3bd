package dev.nadir.io.internal;

import dev.nadir.io.Option;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Finds columns by exact name, or else by the only name that differs in case alone. */
public final class ColumnLookup {
  private static final int AMBIGUOUS = -1;

  /** The most pieces that commas split one name into. */
  private static final int MAX_PIECES = 8;

  private final Input input;
  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> folded = new HashMap<>();

  public ColumnLookup(Input input, List<String> names) {
    this.input = input;
    this.names = names;
  }

  /** On first use, since a sparse file may have millions of columns and name none of them. */
  private void index() {
    if (!exact.isEmpty()) {
      return;
    }
    for (int c = 0; c < names.size(); c++) {
      exact.put(names.get(c), exact.containsKey(names.get(c)) ? AMBIGUOUS : c);
      String key = key(names.get(c));
      folded.put(key, folded.containsKey(key) ? AMBIGUOUS : c);
    }
  }

  /** Removes the differences of case and of Unicode form. */
  public static String fold(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFKC)
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT);
  }

  /** A header may have lost the # of a comment, which a saved model's name still has. */
  private static String key(String name) {
    return fold(name.length() > 1 && name.startsWith("#") ? name.substring(1) : name);
  }

  /** Returns each column's position; {@code context} begins the refusal of the unknown names. */
  public int[] findAll(String context, List<String> wanted) {
    List<String> unknown = wanted.stream().filter(name -> !has(name)).toList();
    if (!unknown.isEmpty()) {
      throw unknown(context, unknown).refusal();
    }
    return wanted.stream().mapToInt(name -> find(context, name)).toArray();
  }

  /** Refuses at once all the names in these options that no column has. */
  public void requireAll(Settings settings, List<Option> options) {
    boolean complete = true;
    for (Option option : options) {
      List<String> unknown =
          split(settings.all(option)).stream().filter(name -> !has(name)).toList();
      if (!unknown.isEmpty()) {
        input.problems.add(unknown(Wording.mention(option), unknown));
        complete = false;
      }
    }
    if (!complete) {
      input.problems.check();
    }
  }

  private Fault unknown(String context, List<String> unknown) {
    return input.fault(
        context
            + " "
            + Input.quote(unknown)
            + (unknown.size() > 1 ? " name no columns" : " does not name one column")
            + "; they are "
            + Input.quote(names));
  }

  /** Returns whether a name is empty, or what pandas or readr puts for an empty one. */
  public static boolean isUnnamed(String name) {
    return name.isEmpty()
        || (Stream.of("Unnamed: ", "...", "__index_level_").anyMatch(name::startsWith)
            && name.matches("Unnamed: [\\d.]+|\\.{3}\\d+|__index_level_\\d+__"));
  }

  private boolean has(String name) {
    index();
    return exact.containsKey(name) || folded.containsKey(key(name));
  }

  /** Splits lists of names at the commas that are no part of a column's name. */
  public List<String> split(List<String> lists) {
    List<String> found = new ArrayList<>();
    List<String> pieces =
        lists.isEmpty() ? List.of() : List.of(String.join(",", lists).split(",", -1));
    for (int from = 0; from < pieces.size(); ) {
      int to = Math.min(pieces.size(), from + MAX_PIECES);
      while (to > from + 1 && !has(String.join(",", pieces.subList(from, to)))) {
        to--;
      }
      found.add(String.join(",", pieces.subList(from, to)));
      from = to;
    }
    return found;
  }

  public int find(String context, String name) {
    index();
    Integer position = exact.getOrDefault(name, folded.get(key(name)));
    if (position == null) {
      throw unknown(context, List.of(name)).refusal();
    } else if (position == AMBIGUOUS) {
      throw input.error("two columns are named " + Input.quote(name) + "; rename one");
    }
    return position;
  }
}
