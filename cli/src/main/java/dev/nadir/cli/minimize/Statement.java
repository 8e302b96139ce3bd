package dev.nadir.cli.minimize;

import dev.nadir.cli.shell.Assignments;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Formulas;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.io.internal.Input;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A problem as the user stated it, in flags or a file.
 *
 * @param objective in the user's sign
 * @param start by name, in the order that the variables take
 * @param notes what was decided in reading it
 */
record Statement(
    Formula objective,
    boolean maximize,
    List<Relation> relations,
    Map<String, Double> start,
    List<String> notes) {
  private static final int MAX_LISTED_NAMES = 10;

  /** Returns the problem that the flags state alone. */
  static Statement ofFlags(
      String formula, boolean maximize, List<String> subjectTo, List<String> start) {
    Statement statement =
        new Statement(
                Formulas.parse("the formula", formula), maximize, List.of(), Map.of(), List.of())
            .withFlags(subjectTo, start);
    List<String> missing = statement.unstarted();
    if (!missing.isEmpty()) {
      throw new BadInput(
          "--start gives no value for " + listed(missing) + "; add --start " + zeros(missing));
    }
    statement.requireUsed(statement.start.keySet());
    return statement;
  }

  /** Adds the relations of {@code --subject-to}, and lets {@code --start} replace first values. */
  Statement withFlags(List<String> subjectTo, List<String> starts) {
    List<Relation> all = new ArrayList<>(relations);
    all.addAll(Formulas.relations("--subject-to", subjectTo));
    Map<String, Double> first = new LinkedHashMap<>(start);
    first.putAll(Assignments.parse("--start", starts));
    return new Statement(objective, maximize, all, first, notes);
  }

  /** Returns the formula to minimise. */
  Formula minimized() {
    // A formula, unlike a wrapper of its function, keeps the structure that solvers look for.
    return maximize ? Formulas.parse("the negated formula", "-(" + objective + ")") : objective;
  }

  /** Returns the variables of all formulas, in order of first use. There must be one. */
  Set<String> used() {
    Set<String> used = new LinkedHashSet<>(objective.names());
    relations.forEach(relation -> used.addAll(relation.names()));
    if (used.isEmpty()) {
      throw new BadInput("the formula has no variables");
    }
    return used;
  }

  /** Returns the variables that have no first value. */
  List<String> unstarted() {
    return used().stream().filter(name -> !start.containsKey(name)).toList();
  }

  /** Refuses a {@code --start} for a name that no formula has, which is likely a typing error. */
  void requireUsed(Set<String> started) {
    Set<String> used = used();
    for (String name : started) {
      if (!used.contains(name)) {
        throw new BadInput(
            "--start names "
                + Input.quote(name)
                + ", but the formula has only "
                + listed(List.copyOf(used)));
      }
    }
  }

  /** Lists the first few names, and counts the others. */
  static String listed(List<String> names) {
    int others = names.size() - MAX_LISTED_NAMES;
    return String.join(", ", firstFew(names)) + (others > 0 ? " and " + others + " more" : "");
  }

  /** Returns assignments of 0 to the first few names, to be copied from a message. */
  static String zeros(List<String> names) {
    return String.join("=0,", firstFew(names))
        + (names.size() > MAX_LISTED_NAMES ? "=0,..." : "=0");
  }

  private static List<String> firstFew(List<String> names) {
    return names.stream().limit(MAX_LISTED_NAMES).map(OptimumPrinter::shortened).toList();
  }
}
