package dev.nadir.cli.shell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads flags of the form {@code a=1,b=2.5}. */
public final class Assignments {
  // Java would also read NaN, hexadecimal and suffixes such as 1d.
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private Assignments() {}

  /** Returns the finite values by name, in the order given over all uses of the flag. */
  public static Map<String, Double> parse(String flag, List<String> lists) {
    return parse(flag, lists, false);
  }

  /** As {@link #parse(String, List)}, but a name may stand alone, and then has the value NaN. */
  public static Map<String, Double> parseOptional(String flag, List<String> lists) {
    return parse(flag, lists, true);
  }

  private static Map<String, Double> parse(String flag, List<String> lists, boolean optional) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String list : lists) {
      for (String assignment : list.split(",", -1)) {
        int equals = assignment.lastIndexOf('=');
        boolean alone = optional && equals < 0;
        String name = (alone ? assignment : assignment.substring(0, Math.max(0, equals))).strip();
        if (name.isEmpty()) {
          throw new BadInput(flag + " takes NAME=VALUE,NAME=VALUE, not '" + assignment + "'");
        }
        double value = alone ? Double.NaN : number(flag, name, assignment.substring(equals + 1));
        if (values.put(name, value) != null) {
          throw new BadInput(flag + " gives " + name + " twice");
        }
      }
    }
    return values;
  }

  public static double[] values(Map<String, Double> named) {
    return named.values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  public static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int j = 0; j < values.length; j++) {
      named.put(names.get(j), values[j]);
    }
    return named;
  }

  /** Returns the finite number that the text spells, or else NaN. */
  public static double numberOrNaN(String text) {
    double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static double number(String flag, String name, String text) {
    double value = numberOrNaN(text.strip());
    if (Double.isNaN(value)) {
      throw new BadInput(flag + ": " + name + " must be a finite number, but is '" + text + "'");
    }
    return value;
  }
}
