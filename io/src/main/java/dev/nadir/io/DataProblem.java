package dev.nadir.io;

import java.util.List;
import java.util.function.Function;

/** One reason why a file was refused. Its {@code toString} words options as Java calls. */
public interface DataProblem {
  /** Returns the line of a text file, or the row of another, from 1; 0 for the whole file. */
  long line();

  /** Returns the column from 1, or 0. In a line that has no cells it counts characters. */
  int column();

  /** Returns the settings that would settle it; none if the file or a name must be corrected. */
  List<Setting> remedy();

  /** Returns the place, the cause and the remedy, with options worded in the caller's terms. */
  String describe(Function<List<Setting>, String> wording);
}
