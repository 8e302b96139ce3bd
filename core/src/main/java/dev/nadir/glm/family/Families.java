package dev.nadir.glm.family;

import java.util.ArrayList;
import java.util.List;

/**
 * The register of the losses of one number in a row, and the makers of the others. The library, the
 * command and Spark all read it.
 */
public final class Families {
  private static final List<Family> ALL =
      List.of(
          new Squared(),
          new Binomial(),
          new Huber(1),
          new Absolute(),
          new Poisson(),
          new Gamma(),
          new Quantile(0.5));

  private Families() {}

  public static List<String> ids() {
    List<String> ids = new ArrayList<>();
    for (Family family : ALL) {
      ids.add(family.id());
    }
    return List.copyOf(ids);
  }

  /** Returns the family with this id, with its default parameter if it has one. */
  public static Family byId(String id) {
    for (Family family : ALL) {
      if (family.id().equals(id)) {
        return family;
      }
    }
    throw new IllegalArgumentException(
        "the loss must be " + String.join(", ", ids()) + ", but is '" + id + "'");
  }

  public static Family huber(double width) {
    return new Huber(width);
  }

  public static Family quantile(double level) {
    return new Quantile(level);
  }

  /** Nobody may write to the events afterwards. */
  public static Family cox(double[] times, boolean[] events) {
    return new Cox(times, events);
  }

  public static Family multinomial(List<String> classes) {
    return new Multinomial(List.copyOf(classes));
  }

  /** Takes one array per target, to which nobody may write afterwards. */
  public static Family multiTarget(List<String> names, double[][] targets) {
    return new MultiTarget(List.copyOf(names), targets);
  }
}
