package dev.nadir.cli.shell;

import dev.nadir.formula.Formula;
import dev.nadir.formula.FormulaException;
import dev.nadir.formula.Relation;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Reads formulas from the command line, saying which argument an error is in. */
public final class Formulas {
  private static final String MINUS = "\u2212";

  private Formulas() {}

  /** Keeps a formula that begins with a minus sign from being taken for an option. */
  public static String[] escapeLeadingMinus(String[] arguments) {
    String[] escaped = arguments.clone();
    boolean takesFormulas = arguments[0].equals("minimize") || arguments[0].equals("curve");
    // -V is also the negative of a variable, but as a formula it would need other arguments.
    boolean asksForVersion = arguments.length == 2 && arguments[1].equals("-V");
    for (int i = 1; !asksForVersion && takesFormulas && i < arguments.length; i++) {
      if (arguments[i].matches("(?s)-(?!h$|-|[\\d.][\\d.eE+-]*$).+")) {
        escaped[i] = MINUS + arguments[i].substring(1);
      }
    }
    return escaped;
  }

  private static String unescaped(String text) {
    return text.startsWith(MINUS) ? "-" + text.substring(1) : text;
  }

  public static Formula parse(String source, String text) {
    return read(source, () -> Formula.parse(unescaped(text)));
  }

  public static List<Relation> relations(String flag, List<String> texts) {
    return texts.stream()
        .flatMap(text -> read(flag, () -> Relation.parse(unescaped(text))).stream())
        .toList();
  }

  /** Refuses a start for a name that no formula has, which is likely a typing error. */
  public static void requireUsed(Collection<String> started, Collection<String> used) {
    for (String name : started) {
      if (!used.contains(name)) {
        throw new BadInput(
            "--start names '" + name + "', but the formula has only " + String.join(", ", used));
      }
    }
  }

  private static <T> T read(String source, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (FormulaException e) {
      throw new BadInput(source + ", " + e.getMessage(), e);
    }
  }
}
