package dev.nadir.model;

import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.internal.Require;
import dev.nadir.kernel.DataMatrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A penalised generalised linear model whose loss is chosen by name. The loss is half the deviance;
 * docs/models.md has the formulas. The data is not copied.
 *
 * <pre>{@code
 * Fit rates = Glm.poisson(x, claims).offsets(logExposure).fit();
 * }</pre>
 */
public final class Glm extends LinearModel<Glm> {
  private Glm(Family family, DataMatrix x, double[] y) {
    super(family, x, y);
  }

  /** Describes the fit of counts or rates y ≥ 0, whose mean is the exponential of the predictor. */
  public static Glm poisson(DataMatrix x, double[] y) {
    return of("poisson", x, y);
  }

  /** Describes the fit of amounts y &gt; 0, whose mean is the exponential of the predictor. */
  public static Glm gamma(DataMatrix x, double[] y) {
    return of("gamma", x, y);
  }

  /**
   * Describes Cox's proportional hazards model, with ties by Breslow's rule. It has no intercept,
   * and predicts the relative risk.
   *
   * @param events whether each row's time is that of an event, and not of censoring
   */
  public static Glm cox(DataMatrix x, double[] times, boolean[] events) {
    Require.sameSize("events", events.length, times.length);
    return new Glm(Families.cox(times, events.clone()), x, times);
  }

  /** Describes the fit of classes, with one output for each in alphabetical order. */
  public static Glm multinomial(DataMatrix x, List<String> labels) {
    return multinomial(x, labels, labels.stream().distinct().sorted().toList());
  }

  /** As {@link #multinomial(DataMatrix, List)}, with the classes in increasing order. */
  public static Glm multinomial(DataMatrix x, int[] labels) {
    return multinomial(
        x,
        Arrays.stream(labels).mapToObj(Integer::toString).toList(),
        Arrays.stream(labels).distinct().sorted().mapToObj(Integer::toString).toList());
  }

  /**
   * As {@link #multinomial(DataMatrix, List)}, with these classes in this order. To {@link #score}
   * a fit on rows that may lack a class, pass its {@link Fit#outputNames()}.
   */
  public static Glm multinomial(DataMatrix x, List<String> labels, List<String> classes) {
    Map<String, Integer> codes = new HashMap<>();
    classes.forEach(
        name ->
            Require.that(
                codes.put(name, codes.size()) == null, "two classes are named '" + name + "'"));
    double[] y = new double[labels.size()];
    int row = 0;
    for (String label : labels) {
      Integer code = codes.get(label);
      if (code == null) {
        throw new IllegalArgumentException("the label '" + label + "' is not among " + classes);
      }
      y[row++] = code;
    }
    return new Glm(Families.multinomial(classes), x, y);
  }

  /**
   * Describes the fit of two targets or more under the sum of their squared losses, which are not
   * rescaled. By default they share their features.
   *
   * @param targets by name, with one value per row; the outputs are in the map's order
   */
  public static Glm multiTarget(DataMatrix x, Map<String, double[]> targets) {
    Require.atLeast("the number of targets", targets.size(), 2);
    targets.forEach(
        (name, y) ->
            Require.sameSize(
                "the target '" + name + "'", Require.finite(name, y).length, x.rows()));
    double[][] copies = targets.values().stream().map(double[]::clone).toArray(double[][]::new);
    return new Glm(Families.multiTarget(List.copyOf(targets.keySet()), copies), x, copies[0]);
  }

  /**
   * Sets whether a feature's coefficients for all outputs form one {@linkplain #groups group}, so
   * that it enters for all or none. That is the default for several targets, but not for classes.
   */
  public Glm groupedOutputs(boolean grouped) {
    Require.that(
        family.outputs() > 1,
        "only classes of the multinomial loss, or several targets, can be grouped");
    return with(copy -> copy.groupedOutputs = grouped);
  }

  /**
   * Describes the fit of y on x.
   *
   * @param loss one of {@link #losses()}; {@code huber} has a width of 1 and {@code quantile} is
   *     the median, but {@link Robust} takes any
   */
  public static Glm of(String loss, DataMatrix x, double[] y) {
    return new Glm(Families.byId(loss), x, y);
  }

  /** Returns the names of the losses that {@link #of} takes. */
  public static List<String> losses() {
    return Families.ids();
  }
}
