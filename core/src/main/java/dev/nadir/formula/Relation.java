package dev.nadir.formula;

import dev.nadir.formula.internal.Parser;
import dev.nadir.formula.internal.Program;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A comparison of two formulas by {@code <=}, {@code >=} or {@code =}. Immutable. */
public final class Relation {
  private final Formula difference;
  private final boolean equality;

  private Relation(Formula difference, boolean equality) {
    this.difference = difference;
    this.equality = equality;
  }

  /**
   * Reads every comparison in the text. They may be chained, as in {@code 0 <= x <= 1}, and
   * separated by commas.
   *
   * @throws FormulaException if the text is anything else
   */
  public static List<Relation> parse(String text) {
    Parser parser = new Parser(text);
    List<Relation> relations = new ArrayList<>();
    do {
      int start = parser.position();
      Program left = parser.expression();
      int before = relations.size();
      for (String sign = sign(parser); !sign.isEmpty(); sign = sign(parser)) {
        int next = parser.position();
        Program right = parser.expression();
        Program c =
            sign.equals(">=") ? parser.difference(right, left) : parser.difference(left, right);
        String part = text.substring(start, parser.position()).strip();
        relations.add(new Relation(new Formula(part, parser.names(), c), sign.equals("=")));
        left = right;
        start = next;
      }
      if (relations.size() == before) {
        throw parser.error("expected <=, >= or =");
      }
    } while (parser.accept(","));
    parser.end();
    return List.copyOf(relations);
  }

  private static String sign(Parser parser) {
    if (parser.accept("<=") || parser.accept("≤")) {
      return "<=";
    }
    if (parser.accept(">=") || parser.accept("≥")) {
      return ">=";
    }
    return parser.accept("==") || parser.accept("=") ? "=" : "";
  }

  /** Returns the variables of the text up to this comparison, in order of first use. */
  public List<String> names() {
    return difference.names();
  }

  /**
   * Returns the constraint on these variables. Both {@code g <= h} and {@code g = h} give the
   * function c = g − h, and {@code g >= h} gives c = h − g. One that is linear in a single variable
   * becomes a bound.
   */
  public Constraint on(List<String> variables) {
    return on(Formula.numbers(variables));
  }

  /**
   * As {@link #on(List)} for each, in time linear in their size however many variables there are.
   */
  public static List<Constraint> allOn(List<Relation> relations, List<String> variables) {
    Map<String, Integer> numbers = Formula.numbers(variables);
    return relations.stream().map(relation -> relation.on(numbers)).toList();
  }

  private Constraint on(Map<String, Integer> numbers) {
    PlacedFormula placed = difference.of(numbers);
    int[] own = placed.variables();
    FormulaFunction local = placed.local();
    Smooth function = placed;
    if (own.length == 1 && local.isAffine()) {
      double[] slope = new double[1];
      double offset = local.evaluate(new double[1], slope);
      if (slope[0] != 0 && Double.isFinite(slope[0]) && Double.isFinite(offset)) {
        function = new Constraint.OneVariable(own[0], slope[0], offset);
      }
    }
    return equality ? Constraint.equalToZero(function) : Constraint.atMostZero(function);
  }

  @Override
  public String toString() {
    return difference.toString();
  }
}
