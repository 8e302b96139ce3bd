package dev.nadir.cli.data;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds columns by exact name, or else by the only name that differs in case alone. */
public final class ColumnLookup {
  private static final int AMBIGUOUS = -1;

  private final Input input;
  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> folded = new HashMap<>();

  public ColumnLookup(Input input, List<String> names) {
    this.input = input;
    this.names = names;
    for (int c = 0; c < names.size(); c++) {
      exact.put(names.get(c), exact.containsKey(names.get(c)) ? AMBIGUOUS : c);
      String key = fold(names.get(c));
      folded.put(key, folded.containsKey(key) ? AMBIGUOUS : c);
    }
  }

  /** Removes the differences of case and of Unicode form. */
  static String fold(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFKC)
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT);
  }

  /** Returns each column's position; {@code context} begins the refusal of an unknown name. */
  public int[] findAll(String context, List<String> wanted) {
    return wanted.stream().mapToInt(name -> find(context, name)).toArray();
  }

  /** Returns the names between commas, unless the whole is a column's name. */
  public List<String> split(String list) {
    return folded.containsKey(fold(list)) ? List.of(list) : List.of(list.split(",", -1));
  }

  int find(String context, String name) {
    Integer position = exact.getOrDefault(name, folded.get(fold(name)));
    if (position == null) {
      throw input.error(
          context
              + " "
              + Input.quote(name)
              + " does not name one column; they are "
              + Input.quote(names));
    } else if (position == AMBIGUOUS) {
      throw input.error("two columns are named " + Input.quote(name) + "; rename one");
    }
    return position;
  }
}
