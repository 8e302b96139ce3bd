package dev.nadir.io;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Refuses a file that cannot be read, or not in one way alone, with every problem found in it. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<DataProblem> problems;

  /** Takes one or more problems, and the failure behind them if there is one. */
  public DataException(List<? extends DataProblem> problems, @Nullable Throwable cause) {
    super(problems.stream().map(DataProblem::toString).collect(Collectors.joining("\n")), cause);
    this.problems = List.copyOf(problems);
  }

  /** Returns the problems, in the order of their lines. */
  public List<DataProblem> problems() {
    return problems;
  }

  /** Returns the remedies of all problems that have one, for {@link DataFile#with}. */
  public List<Setting> remedy() {
    return problems.stream().flatMap(problem -> problem.remedy().stream()).distinct().toList();
  }
}
