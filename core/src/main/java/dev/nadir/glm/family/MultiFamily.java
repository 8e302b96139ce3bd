package dev.nadir.glm.family;

import dev.nadir.kernel.Workspace;
import java.util.List;

/**
 * A loss with several linear predictors in a row. Vectors over the rows hold one output after
 * another. The datafit minimises over the intercepts itself, so the engine sees none.
 */
public interface MultiFamily extends Family {
  /** Returns the outputs' names. */
  List<String> names();

  @Override
  default int outputs() {
    return names().size();
  }

  @Override
  Profiled datafit(Response response, Workspace memory);

  /** A datafit that finds its own intercepts. */
  interface Profiled extends Datafit {
    /** Returns those of the last evaluation, or zeros if none is fitted. */
    double[] intercepts();
  }
}
