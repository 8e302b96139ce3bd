package dev.nadir.cli.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The distinct labels of a column. Numbers are told apart by value, and words whatever their case.
 */
public final class Labels {
  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> keys = new ArrayList<>(), texts = new ArrayList<>();
  private final DoubleList values = new DoubleList();

  /** Starts with these labels, such as a model's classes, as codes 0 and up. */
  public static Labels of(List<String> known) {
    Labels labels = new Labels();
    // A class keeps the spelling of its file, whose decimal mark may have been a comma.
    known.forEach(
        text -> labels.add(key(text, NumberStyle.plain(text.replace(',', '.'))), text, Double.NaN));
    return labels;
  }

  /** Adding zero merges -0 with 0. */
  private static String key(String text, double value) {
    return Double.isNaN(value) ? text.toLowerCase(Locale.ROOT) : Double.toString(value + 0.0);
  }

  private int add(String key, String text, double value) {
    codes.putIfAbsent(key, keys.size());
    keys.add(key);
    texts.add(text);
    values.add(value);
    return keys.size() - 1;
  }

  /** Returns the code of a label, whose value is NaN if it is a word; −1 if it is new. */
  public int find(String text, double value) {
    Integer known = codes.get(key(text, value));
    return known != null ? known : texts.indexOf(text);
  }

  /** As {@link #find}, but a new label gets the next code. */
  int code(String text, double value) {
    Integer known = codes.get(key(text, value));
    return known != null ? known : add(key(text, value), text, value);
  }

  int size() {
    return keys.size();
  }

  String text(int code) {
    return texts.get(code);
  }

  double value(int code) {
    return values.values[code];
  }

  boolean hasWords() {
    return IntStream.range(0, size()).anyMatch(code -> Double.isNaN(value(code)));
  }

  private List<Integer> inOrder() {
    Comparator<Integer> order =
        hasWords() ? Comparator.comparing(keys::get) : Comparator.comparingDouble(this::value);
    return IntStream.range(0, size()).boxed().sorted(order).toList();
  }

  /** Returns the labels by value if all are numbers, and else alphabetically. */
  List<String> sorted() {
    return inOrder().stream().map(texts::get).toList();
  }

  /** Returns each code's place in that order. */
  int[] ranks() {
    int[] ranks = new int[size()];
    List<Integer> order = inOrder();
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[order.get(rank)] = rank;
    }
    return ranks;
  }
}
