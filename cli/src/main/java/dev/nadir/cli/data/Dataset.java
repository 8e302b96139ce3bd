package dev.nadir.cli.data;

import dev.nadir.kernel.DataMatrix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Named features, a target and perhaps weights, with what the reader decided on the way. */
public final class Dataset {
  private final DataMatrix features;
  private final List<String> names;
  private final double[] target;
  private final double @Nullable [] weights;
  private final List<String> notes;

  Dataset(
      DataMatrix features,
      List<String> names,
      double[] target,
      double @Nullable [] weights,
      List<String> notes) {
    this.features = features;
    this.names = names;
    this.target = target;
    this.weights = weights;
    this.notes = notes;
  }

  /** Returns the names of columns that have none. */
  static List<String> numbered(int count) {
    List<String> names = new ArrayList<>(count);
    for (int j = 1; j <= count; j++) {
      names.add("x" + j);
    }
    return names;
  }

  public DataMatrix features() {
    return features;
  }

  public List<String> names() {
    return names;
  }

  public double[] target() {
    return target;
  }

  public double @Nullable [] weights() {
    return weights;
  }

  public List<String> notes() {
    return notes;
  }
}
