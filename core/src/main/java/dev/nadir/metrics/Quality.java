package dev.nadir.metrics;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The measures that suit a model, on some rows. One that those rows leave undefined, such as the
 * AUC of a single class, is NaN.
 *
 * @param values with the most telling first
 */
public record Quality(Map<Metric, Double> values) {
  /** Copies the values, in their order. */
  public Quality {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /**
   * Returns one measure.
   *
   * @throws IllegalArgumentException if it does not suit the model
   */
  public double get(Metric metric) {
    Double value = values.get(metric);
    if (value == null) {
      throw new IllegalArgumentException(
          "this model has no " + metric + ", only " + values.keySet());
    }
    return value;
  }

  /** Returns the measures as in {@code RMSE 1.204, R² 0.8312}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ");
    values.forEach((metric, value) -> text.add(metric.label() + " " + format(value)));
    return text.toString();
  }

  /**
   * Gives four digits, or all of a whole amount such as a price, which reads badly as 1.488e+04.
   */
  private static String format(double value) {
    boolean whole = Math.abs(value) >= 1e3 && Math.abs(value) < 1e9;
    return Double.isNaN(value)
        ? "undefined"
        : String.format(Locale.ROOT, whole ? "%.0f" : "%.4g", value);
  }
}
