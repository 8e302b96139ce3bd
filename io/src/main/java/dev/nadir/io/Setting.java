package dev.nadir.io;

import java.util.Locale;

/**
 * An option of {@link DataFile} with one value.
 *
 * @param value a name, a number, true or false, or a constant in lower case; empty where a message
 *     only mentions the option
 */
public record Setting(Option option, String value) {
  /** Returns the call that makes this setting, such as {@code missing(Missing.DROP)}. */
  @Override
  public String toString() {
    return switch (option) {
      case HEAP -> "-Xmx";
      case SKIP_LINES -> "skipLines(" + argument() + ")";
      case KEEP_TOTALS -> "keepTotals(true)";
      default -> option.name().toLowerCase(Locale.ROOT) + "(" + argument() + ")";
    };
  }

  private String argument() {
    if (value.isEmpty()) {
      return "...";
    }
    String constant = value.toUpperCase(Locale.ROOT);
    return switch (option) {
      case MISSING -> "Missing." + constant;
      case SEPARATOR -> "Separator." + constant;
      case DECIMAL -> "Decimal." + constant;
      case DATES -> "DateOrder." + constant;
      case HEADER, QUOTES, SKIP_LINES -> value;
      default -> '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    };
  }
}
