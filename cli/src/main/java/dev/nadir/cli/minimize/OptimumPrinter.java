package dev.nadir.cli.minimize;

import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Relation;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.util.List;
import java.util.Map;

/** Presents an optimum in the names and the sign of the user's statement. */
record OptimumPrinter(Statement statement, Optimum optimum) {
  /** Every row of a table is padded to the longest, so one long formula must not set the width. */
  private static final int MAX_CELL_CHARACTERS = 100;

  private static final int MAX_HEADING_CHARACTERS = 500;

  /** Returns the solution with the objective of the formula as it was written. */
  Solution solution() {
    if (!statement.maximize()) {
      return optimum;
    }
    Summary negated = optimum.summary();
    Summary summary =
        new Summary(
            negated.status(),
            0 - negated.objective(),
            negated.measure(),
            negated.optimality(),
            negated.iterations(),
            negated.evaluations(),
            negated.elapsed(),
            negated.solver(),
            negated.backend());
    return new Result(optimum.point(), summary, optimum.notes());
  }

  void print(Printout out) {
    Summary summary = optimum.summary();
    List<Relation> relations = statement.relations();
    String goal = statement.maximize() ? "maximize" : "minimize";
    out.about(goal, shortened(statement.objective().toString().strip(), MAX_HEADING_CHARACTERS))
        .tablesFirst();
    out.json("evaluations", summary.evaluations());
    out.measure(summary.measure(), summary.optimality());
    if (relations.isEmpty()) {
      out.measure("gradientNorm", optimum.gradientNorm()).json("violation", 0.0);
    } else {
      out.measure("kktResidual", summary.optimality()).measure("violation", optimum.violation());
      out.json("gradientNorm", optimum.gradientNorm());
    }
    Map<String, Double> point =
        Assignments.named(List.copyOf(statement.start().keySet()), optimum.point());
    double[] multipliers = optimum.multipliers();
    out.json("point", point).json("multipliers", multipliers);
    out.table(
        () -> {
          Table table = new Table("variable", "value");
          point.forEach((name, value) -> table.row(shortened(name), value));
          return table;
        });
    if (!relations.isEmpty()) {
      out.table(
          () -> {
            Table table = new Table("constraint", "multiplier");
            for (int i = 0; i < multipliers.length; i++) {
              table.row(shortened(relations.get(i).toString()), multipliers[i]);
            }
            return table;
          });
    }
    addNotes(summary, out);
  }

  private void addNotes(Summary summary, Printout out) {
    statement.notes().forEach(out::note);
    if (summary.backend().equals("opencl")) {
      out.note(
          "formulas are evaluated on the CPU; a device gets only the solver's vector arithmetic");
    }
    if (summary.status() == Status.NON_FINITE && summary.iterations() == 0) {
      out.note("a formula or its gradient is not finite at the start; choose another --start");
    }
    if (summary.status() == Status.INFEASIBLE && summary.iterations() > 0) {
      out.note(
          "the violation cannot be reduced from here; if the constraints are not convex, another --start may do better");
    }
  }

  static String shortened(String text) {
    return shortened(text, MAX_CELL_CHARACTERS);
  }

  private static String shortened(String text, int limit) {
    return text.length() > limit ? text.substring(0, limit) + "..." : text;
  }
}
