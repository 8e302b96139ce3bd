package dev.nadir.model;

import dev.nadir.formula.ColumnModel;
import dev.nadir.formula.Formula;
import dev.nadir.function.internal.CurveRequest;
import dev.nadir.internal.Require;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.leastsquares.ResidualSolver;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A formula to fit to data. It is parsed and differentiated once, and may then fit many data sets,
 * from any thread.
 *
 * <pre>{@code
 * Estimate fit = Curve.of("a*exp(-k*t)", "a", "k").fit(Map.of("t", times), values, 1, 0.1);
 * }</pre>
 */
public final class Curve extends ResidualSolver<Curve> {
  private final ColumnModel model;
  private double @Nullable [] weights;
  private boolean errorsAreKnown;
  private long seed = 1;

  /** NaN for a parameter that is not fixed. */
  private double[] fixed;

  private Curve(ColumnModel model) {
    this.model = model;
    fixed = Dense.filled(model.parameters().size(), Double.NaN);
  }

  /** Describes the fit of these parameters; the formula's other names are columns. */
  public static Curve of(String formula, String... parameters) {
    return of(Formula.parse(formula), List.of(parameters));
  }

  /** As {@link #of(String, String...)}. */
  public static Curve of(Formula formula, List<String> parameters) {
    return new Curve(formula.over(parameters));
  }

  /**
   * Sets one weight per row, such as 1/variance: its residual is multiplied by the weight's root.
   * Only their ratios matter to the standard errors. This replaces any {@link #sigma}.
   */
  public Curve weights(double[] weights) {
    double[] kept =
        Arrays.stream(weights).map(weight -> Require.nonNegative("a weight", weight)).toArray();
    return weighted(kept, false);
  }

  /**
   * Sets each row's known measurement error, a standard deviation by which its residual is divided.
   * For squared loss the standard errors then follow from these alone, and are not rescaled by the
   * residuals; {@link Estimate#rss()} is χ². This replaces any {@link #weights}.
   */
  public Curve sigma(double[] sigma) {
    double[] kept = new double[sigma.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = Require.positive("1/sigma²", Math.pow(Require.positive("sigma", sigma[i]), -2));
    }
    return weighted(kept, true);
  }

  private Curve weighted(double[] kept, boolean known) {
    return with(
        copy -> {
          copy.weights = kept;
          copy.errorsAreKnown = known;
        });
  }

  /**
   * Holds a parameter at a value, as equal bounds do. It keeps its place in a start, where its
   * value is ignored, and in the result. A value outside the {@link #bounds} is infeasible.
   */
  public Curve fix(String parameter, double value) {
    double[] values = fixed.clone();
    values[place(parameter)] = Require.finite(parameter, value);
    return with(copy -> copy.fixed = values);
  }

  /** Seeds the search for a start. The same seed gives the same fit, unless time runs out. */
  public Curve seed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  private int place(String parameter) {
    int place = model.parameters().indexOf(parameter);
    Require.that(place >= 0, "'" + parameter + "' is not a parameter " + model.parameters());
    return place;
  }

  /**
   * Fits the formula to the target, from one starting value per parameter, or from none. If there
   * is none or it leads nowhere, a {@linkplain #seed seeded} search finds a start, and a note says
   * so.
   */
  public Estimate fit(Map<String, double[]> columns, double[] target, double... start) {
    if (start.length == 0) {
      return fit(columns, target, Map.of());
    }
    Require.sameSize("start", start.length, model.parameters().size());
    return fitFrom(columns, target, Require.finite("start", start));
  }

  /** Fits from the starting values of some parameters, and searches for those of the others. */
  public Estimate fit(Map<String, double[]> columns, double[] target, Map<String, Double> start) {
    double[] values = Dense.filled(fixed.length, Double.NaN);
    start.forEach((name, value) -> values[place(name)] = Require.finite(name, value));
    return fitFrom(columns, target, values);
  }

  private Estimate fitFrom(Map<String, double[]> columns, double[] target, double[] start) {
    try (Run run = Run.start(this, model.work(target.length))) {
      CurveData data = CurveData.of(model, columns, target, weights);
      CurveRequest request =
          new CurveRequest(
              model::linearParameters,
              fixed,
              errorsAreKnown,
              seed,
              random -> data.sample(run.backend(), random));
      return fit(run, data.residuals(run.backend()), request, start);
    }
  }

  /** Returns the formula's value in each of {@code rows} rows. */
  public double[] predict(Map<String, double[]> columns, int rows, double... parameters) {
    try (Run run = Run.start(this, model.work(rows))) {
      double[] values = new double[rows];
      model.residuals(run.backend(), columns, new double[rows], null).evaluate(parameters, values);
      return values;
    }
  }
}
