package dev.nadir.model;

import dev.nadir.internal.Require;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An input of a {@link SavedModel}: a number, which is one feature, or text, which is one feature
 * per level that is 1 for that level and 0 for the others. Immutable.
 */
public final class Column {
  private static final double[] NO_MEANS = {};

  /** One per feature, or none. */
  final double[] means;

  private final String name;
  private final List<String> levels;
  private final Map<String, Integer> codes;

  private Column(String name, List<String> levels, Map<String, Integer> codes, double[] means) {
    this.name = name;
    this.levels = levels;
    this.codes = codes;
    this.means = means;
  }

  /** Returns a column of numbers. */
  public static Column number(String name) {
    return new Column(name, List.of(), Map.of(), NO_MEANS);
  }

  /** Returns a column of text, whose features are in the order of the levels. */
  public static Column text(String name, List<String> levels) {
    Map<String, Integer> codes = new HashMap<>();
    levels.forEach(level -> codes.putIfAbsent(composed(level), codes.size()));
    Require.that(
        !levels.isEmpty() && codes.size() == levels.size(),
        "column '" + name + "' needs one or more levels, all different");
    return new Column(name, List.copyOf(levels), codes, NO_MEANS);
  }

  /**
   * Returns a copy that knows the mean of each of its features, to stand in for a missing value.
   * The mean of a level is its share of the rows.
   */
  public Column withMeans(double... featureMeans) {
    String what = "the means of '" + name + "'";
    Require.sameSize(what, featureMeans.length, width());
    return new Column(name, levels, codes, Require.finite(what, featureMeans.clone()));
  }

  /** Returns the name that data is matched by. */
  public String name() {
    return name;
  }

  /** Returns the levels of a text column; none for a column of numbers. */
  public List<String> levels() {
    return levels;
  }

  /** Returns the position of a level, or −1 if there is no such level. */
  public int code(String level) {
    return codes.getOrDefault(composed(level), -1);
  }

  /** Returns the names of the features: the column's own, or {@code name=level} for each level. */
  public List<String> featureNames() {
    List<String> names = new ArrayList<>();
    levels.forEach(level -> names.add(name + "=" + level));
    return levels.isEmpty() ? List.of(name) : names;
  }

  /** Systems differ in how they store the accents of the same word. */
  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  static Column read(JsonFields entry) {
    String name = entry.text("name");
    Column column = entry.has("levels") ? text(name, entry.texts("levels")) : number(name);
    return entry.has("means") ? column.withMeans(entry.numbers("means")) : column;
  }

  /** Returns its entry in a model file, with some more fields. */
  Map<String, Object> describe(Map<String, Object> more) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", name);
    if (!levels.isEmpty()) {
      entry.put("levels", levels);
    }
    entry.putAll(more);
    if (hasMeans()) {
      entry.put("means", means);
    }
    return entry;
  }

  boolean hasMeans() {
    return means.length > 0;
  }

  int width() {
    return Math.max(1, levels.size());
  }

  @Override
  public String toString() {
    return levels.isEmpty() ? name : name + levels;
  }
}
