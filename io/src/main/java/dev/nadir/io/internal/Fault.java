package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import dev.nadir.io.DataProblem;
import dev.nadir.io.Setting;
import java.util.List;
import java.util.function.Function;

/** A problem whose text, which begins with its place, has yet to get its {@link Wording}. */
public record Fault(long line, int column, String text, List<Setting> remedy)
    implements DataProblem {
  public Fault settledBy(Setting setting) {
    return settledBy(List.of(setting));
  }

  public Fault settledBy(List<Setting> settings) {
    return new Fault(line, column, text, settings);
  }

  /** Returns the exception for a fault after which nothing more can be read. */
  public DataException refusal() {
    return new DataException(List.of(this), null);
  }

  @Override
  public String describe(Function<List<Setting>, String> wording) {
    return Wording.apply(text, remedy, wording);
  }

  @Override
  public String toString() {
    return describe(Wording.JAVA);
  }
}
