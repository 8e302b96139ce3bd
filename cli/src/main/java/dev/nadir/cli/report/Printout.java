package dev.nadir.cli.report;

import dev.nadir.internal.JsonText;
import dev.nadir.metrics.Metric;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A command's result, collected once and written in any format. JSON values are strings, numbers,
 * booleans, null, {@code double[]}, iterables and maps; numbers that are not finite become null.
 */
public final class Printout {
  private static final int READABLE_DIGITS = 8;

  /** Numbers with a decimal exponent in this range are written without one. */
  private static final int MIN_PLAIN_EXPONENT = -4;

  private static final int MAX_PLAIN_EXPONENT = 9;

  final Map<String, String> about = new LinkedHashMap<>();
  final Map<String, String> facts = new LinkedHashMap<>();
  final List<Supplier<Table>> tables = new ArrayList<>();
  final List<Supplier<? extends Figure>> figures = new ArrayList<>();
  boolean tablesFirst;
  private final Map<String, @Nullable Object> json = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  /** Says, at the head of the report, what the result is of: its data or formula. */
  public Printout about(String label, String value) {
    about.put(label, describe(value));
    return this;
  }

  /** Returns whether {@link #about} has been called. */
  public boolean hasSubject() {
    return !about.isEmpty();
  }

  /** Makes the report lead with the tables, for a result that is a few named numbers. */
  public Printout tablesFirst() {
    tablesFirst = true;
    return this;
  }

  /** Adds a single value to every format. */
  public Printout fact(String key, @Nullable Object value) {
    return json(key, value).text(key, describe(value));
  }

  /** Adds a measure of error, which people read to two digits. */
  public Printout measure(String key, double value) {
    return json(key, value).text(key, number(value, 2));
  }

  /** Adds a value to the JSON alone. */
  public Printout json(String key, @Nullable Object value) {
    json.put(key, value);
    return this;
  }

  /** Adds a labelled line to the text and the report. */
  public Printout text(String label, String value) {
    facts.put(label, value);
    return this;
  }

  /** Adds labelled lines to the text and the report, before all the others. */
  public Printout lead(Map<String, String> lines) {
    Map<String, String> later = new LinkedHashMap<>(facts);
    facts.clear();
    lines.forEach((label, value) -> facts.put(label, describe(value)));
    facts.putAll(later);
    return this;
  }

  /** Returns measures as a JSON object. */
  public static Map<String, Double> byKey(Map<Metric, Double> measures) {
    Map<String, Double> named = new LinkedHashMap<>();
    measures.forEach((metric, value) -> named.put(metric.key(), value));
    return named;
  }

  /** Adds a table to the text and the report; it is built only for those. */
  public Printout table(Supplier<Table> table) {
    tables.add(table);
    return this;
  }

  /** Adds a chart to the report; it is built only for that. */
  public Printout chart(Supplier<? extends Figure> chart) {
    figures.add(chart);
    return this;
  }

  /** Adds something the user should know, to standard error, the JSON and the report. */
  public Printout note(String note) {
    notes.add(note);
    return json("notes", notes);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public void writeJson(PrintWriter out) {
    try {
      JsonText.write(json, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void writeText(PrintWriter out) {
    int width = 0;
    for (String label : facts.keySet()) {
      width = Math.max(width, label.length());
    }
    for (Map.Entry<String, String> fact : facts.entrySet()) {
      out.println(fact.getKey() + " ".repeat(width + 2 - fact.getKey().length()) + fact.getValue());
    }
    for (int i = 0; i < tables.size(); i++) {
      if (i > 0 || !facts.isEmpty()) {
        out.println();
      }
      tables.get(i).get().writeText(out);
    }
  }

  /** Rounds to significant digits, in plain notation where that is short. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= MIN_PLAIN_EXPONENT && exponent <= MAX_PLAIN_EXPONENT
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  static String describe(@Nullable Object value) {
    if (value instanceof Double real) {
      return number(real, READABLE_DIGITS);
    }
    // Control characters in a user's names would be commands to the terminal.
    StringBuilder text = new StringBuilder(value == null ? "-" : value.toString());
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        text.setCharAt(i, ' ');
      }
    }
    return text.toString();
  }
}
