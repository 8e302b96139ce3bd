package dev.nadir.io.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The distinct labels of a column. Numbers are told apart by value, and words whatever their case
 * unless that is kept.
 */
public final class Labels {
  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> keys = new ArrayList<>(), texts = new ArrayList<>();
  private final DoubleList values = new DoubleList();

  private final boolean keepsCase;

  public Labels(boolean keepsCase) {
    this.keepsCase = keepsCase;
  }

  /** Starts with these labels, such as a model's classes, as codes 0 and up. */
  public static Labels of(List<String> known) {
    Labels labels = new Labels(false);
    // A class keeps the spelling of its file, whose decimal mark may have been a comma.
    known.forEach(
        text ->
            labels.add(
                labels.key(text, NumberStyle.plain(text.replace(',', '.'))), text, Double.NaN));
    return labels;
  }

  /** Adding zero merges -0 with 0. */
  private String key(String text, double value) {
    if (!Double.isNaN(value)) {
      return Double.toString(value + 0.0);
    }
    return keepsCase ? text : text.toLowerCase(Locale.ROOT);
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
    int exact = texts.indexOf(text);
    return exact >= 0 ? exact : codes.getOrDefault(key(text, value), -1);
  }

  /** As {@link #find}, but a new label gets the next code. */
  public int code(String text, double value) {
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

  public boolean hasWords() {
    return IntStream.range(0, size()).anyMatch(code -> Double.isNaN(value(code)));
  }

  private List<Integer> inOrder() {
    Comparator<Integer> order =
        hasWords()
            ? Comparator.comparing(
                keys::get, String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder()))
            : Comparator.comparingDouble(this::value);
    return IntStream.range(0, size()).boxed().sorted(order).toList();
  }

  /** Returns the labels by value if all are numbers, and else alphabetically. */
  public List<String> sorted() {
    return inOrder().stream().map(texts::get).toList();
  }

  /** Returns each code's place in that order. */
  public int[] ranks() {
    int[] ranks = new int[size()];
    List<Integer> order = inOrder();
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[order.get(rank)] = rank;
    }
    return ranks;
  }
}
