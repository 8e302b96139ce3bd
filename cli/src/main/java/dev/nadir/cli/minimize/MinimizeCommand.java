package dev.nadir.cli.minimize;

import dev.nadir.cli.report.Printout;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.SolveFlags;
import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.internal.Require;
import dev.nadir.model.Minimization;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Minimises a formula, with exact derivatives. */
@Command(
    name = "minimize",
    description = "Minimise a formula, under any constraints.",
    footer = {
      "%nExamples:",
      "  nadir minimize '100*(y-x^2)^2 + (1-x)^2' --start x=-1.2,y=1",
      "  nadir minimize '-x*y' --start x=1,y=1 --subject-to 'x^2 + y^2 <= 1, x >= 0'",
      "  nadir minimize --file problem.txt"
    })
public final class MinimizeCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FORMULA", arity = "0..1", description = "What to minimise.")
  private @Nullable String text;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description =
          "Read the problem from lines 'minimize FORMULA' or 'maximize FORMULA', 'subject to"
              + " RELATIONS' and 'start x=1, y=2', of at most "
              + ProblemFile.MAX_CHARACTERS
              + " characters in all; - is standard input.")
  private @Nullable Path file;

  @Option(names = "--maximize", description = "Find the formula's maximum instead.")
  private boolean maximize;

  @Option(
      names = "--start",
      paramLabel = "NAME=X,...",
      description = "The first value of every variable.")
  private List<String> start = new ArrayList<>();

  @Option(
      names = "--subject-to",
      paramLabel = "RELATION",
      description = "A constraint with <=, >= or =, such as '0 <= x <= 1'. May be repeated.")
  private List<String> subjectTo = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the random starts (default 1).")
  private long seed = 1;

  private int starts = 1;

  @Mixin private final SolveFlags solve = new SolveFlags();

  @Option(
      names = "--starts",
      paramLabel = "N",
      description = "Keep the best of N starts: the given one, then random ones within the bounds.")
  void starts(int count) {
    starts = Require.atLeast("--starts", count, 1);
  }

  @Override
  public Integer call() {
    Statement statement = solve.read(this::statement);
    Formula objective = solve.read(statement::minimized);
    List<Relation> relations = statement.relations();
    Map<String, Double> first = statement.start();
    List<String> names = List.copyOf(first.keySet());
    List<String> ids =
        Stream.of(Minimization.BOUNDED, Minimization.UNCONSTRAINED, Minimization.CONSTRAINED)
            .flatMap(List::stream)
            .toList();
    Minimization problem =
        solve
            .configure(Minimization.of(objective.of(names)).starts(starts).seed(seed))
            .subjectTo(Relation.allOn(relations, names))
            .solver(solve.solver(ids));
    Optimum optimum = solve.solve(() -> problem.from(Assignments.values(first)));
    OptimumPrinter printer = new OptimumPrinter(statement, optimum);
    return solve.finish(printer.solution(), out -> printer.print(withSource(out)));
  }

  private Printout withSource(Printout out) {
    return file == null
        ? out
        : out.about("file", file.toString().equals("-") ? "standard input" : file.toString());
  }

  private Statement statement() {
    if (file == null) {
      if (text == null) {
        throw new BadInput(
            "give a FORMULA, or a problem in --file FILE; see nadir minimize --help");
      }
      return Statement.ofFlags(text, maximize, subjectTo, start);
    }
    if (text != null) {
      throw new BadInput("give a FORMULA or --file, but not both");
    }
    return ProblemFile.read(file, maximize, subjectTo, start);
  }
}
