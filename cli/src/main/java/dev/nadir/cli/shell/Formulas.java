package dev.nadir.cli.shell;

import dev.nadir.formula.Formula;
import dev.nadir.formula.FormulaException;
import dev.nadir.formula.Relation;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Reads formulas from the command line, saying which argument an error is in. */
public final class Formulas {
  private Formulas() {}

  public static Formula parse(String source, String text) {
    return read(source, () -> Formula.parse(text));
  }

  public static List<Relation> relations(String flag, List<String> texts) {
    return texts.stream().flatMap(text -> read(flag, () -> Relation.parse(text)).stream()).toList();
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
