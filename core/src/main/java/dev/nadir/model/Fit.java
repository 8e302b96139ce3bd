package dev.nadir.model;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.Fitted;
import dev.nadir.glm.PathSolver;
import dev.nadir.glm.StandardErrors;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.LinearTailed;
import dev.nadir.glm.family.MultiFamily;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Quality;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A linear model fitted at one lambda, in the units of the data.
 *
 * <p>A multinomial fit has an output for each class, and a fit to several targets one for each of
 * those. The methods that return one output's values without naming it then throw {@link
 * IllegalStateException}.
 */
public final class Fit implements Solution {
  final Fitted fitted;

  private final @Nullable Quality heldOut;
  private final @Nullable StandardErrors errors;

  Fit(Fitted fitted) {
    this(fitted, null, null);
  }

  Fit(Fitted fitted, @Nullable Quality heldOut, @Nullable StandardErrors errors) {
    this.fitted = fitted;
    this.heldOut = heldOut;
    this.errors = errors;
  }

  /** Adds the standard errors, if the fit has any. */
  static Fit withErrors(Run run, PathSolver solver, Fitted fit) {
    if (!StandardErrors.applyTo(solver, fit, run.backend().host())) {
      return new Fit(fit);
    } else if (StandardErrors.areAffordable(solver.problem)) {
      return new Fit(fit, null, StandardErrors.of(run, solver, fit).orElse(null));
    }
    List<String> notes = new ArrayList<>(fit.notes());
    notes.add("there are too many features, for these rows, to compute standard errors");
    return new Fit(fit.with(fit.summary(), notes));
  }

  Fit with(Summary other, List<String> otherNotes) {
    return new Fit(
        fitted.with(shifted(other, -fitted.model().infimum()), otherNotes), heldOut, errors);
  }

  private static Summary shifted(Summary s, double change) {
    return change == 0
        ? s
        : new Summary(
            s.status(),
            s.objective() + change,
            s.measure(),
            s.optimality(),
            s.iterations(),
            s.evaluations(),
            s.elapsed(),
            s.solver(),
            s.backend());
  }

  Family family() {
    return fitted.model().family();
  }

  /** Returns the name of the loss, as in {@code --loss}. */
  public String loss() {
    return family().id();
  }

  /** Returns the strength of the penalty. */
  public double lambda() {
    return fitted.lambda();
  }

  /** Returns the share of the l1 penalty, which cross-validation may have chosen. */
  public double l1Ratio() {
    return fitted.model().l1Ratio();
  }

  /** Returns the classes of a multinomial fit, or the names of several targets; else none. */
  public List<String> outputNames() {
    return family() instanceof MultiFamily several ? several.names() : List.of();
  }

  private void requireOneOutput(String other) {
    if (family().outputs() > 1) {
      throw new IllegalStateException(
          "the fit has the outputs " + outputNames() + "; call " + other);
    }
  }

  /** Returns the intercept, which for a Cox model is 0. */
  public double intercept() {
    requireOneOutput("intercept(output)");
    return intercept(0);
  }

  /** Returns the intercept of an output, counted from 0. */
  public double intercept(int output) {
    Require.between("output", output, 0, family().outputs() - 1);
    return family().couplesRows() ? 0 : fitted.intercepts()[output];
  }

  /** Returns one coefficient per feature, in a new array. */
  public double[] coefficients() {
    requireOneOutput("coefficients(output)");
    return fitted.coefficients();
  }

  /** Returns the coefficients of an output, counted from 0. */
  public double[] coefficients(int output) {
    return pointOf(output).dense(fitted.model().features());
  }

  private Coefficients pointOf(int output) {
    int outputs = family().outputs();
    Coefficients all = fitted.point();
    double[] own = new double[all.columns.length];
    int[] features = new int[own.length];
    for (int k = 0; k < own.length; k++) {
      own[k] = all.columns[k] % outputs == output ? all.values[k] : 0;
      features[k] = all.columns[k] / outputs;
    }
    return new Coefficients(features, own, intercept(output));
  }

  /** Returns the features with a coefficient that is not zero, in increasing order. */
  public int[] support() {
    int[] support = fitted.point().columns.clone();
    Arrays.sort(support);
    int outputs = family().outputs();
    return outputs == 1
        ? support
        : Arrays.stream(support).map(k -> k / outputs).distinct().toArray();
  }

  /**
   * Returns the duality gap over the objective of the intercept-only model (with the offsets, and
   * with coefficients as near zero as their bounds allow), which bounds the distance to the optimal
   * objective. It is empty if any feature is unpenalised, or the formulation has no useful dual;
   * the summary then names another measure.
   */
  public OptionalDouble gap() {
    return summary().measure().equals(Certificate.GAP)
        ? OptionalDouble.of(summary().optimality())
        : OptionalDouble.empty();
  }

  /** Returns the width of the Huber loss that was fitted; empty for any other loss. */
  public OptionalDouble huberWidth() {
    return family() instanceof LinearTailed loss && loss.smoothing() > 0
        ? OptionalDouble.of(loss.smoothing() * loss.slopeAbove())
        : OptionalDouble.empty();
  }

  /**
   * Returns how well the folds predicted their held-out rows at this lambda, if it is the best of a
   * cross-validation or the one within a standard error. {@link LinearModel#score} measures a fit
   * on other rows.
   */
  public Optional<Quality> heldOut() {
    return Optional.ofNullable(heldOut);
  }

  /**
   * Returns each coefficient's standard error, with NaN where it is fixed or not identified. There
   * are some after a converged {@link LinearModel#fit()} with no penalty and no other coefficient
   * on a bound, under the squared, logistic, Poisson, Gamma or Cox loss of one target.
   */
  public Optional<double[]> standardErrors() {
    return errors == null ? Optional.empty() : Optional.of(errors.coefficients().clone());
  }

  /** Returns the intercept's standard error; NaN if it has none. */
  public double interceptStandardError() {
    return errors == null ? Double.NaN : errors.intercept();
  }

  /**
   * Returns the fitted value of a row, at an offset of 0: for a logistic model the probability of
   * class 1, for a Cox model the relative risk, and for another {@link Glm} the mean.
   */
  public double predict(double[] row) {
    return predict(row, 0);
  }

  /** As {@link #predict(double[])}, with the row's {@linkplain LinearModel#offsets offset}. */
  public double predict(double[] row, double offset) {
    requireOneOutput("predictOutputs");
    Require.sameSize("row", row.length, fitted.model().features());
    return family().link().mean(intercept() + offset + fitted.point().dot(row));
  }

  /** As {@link #predict(double[])}, for every row of a dense or sparse matrix. */
  public double[] predict(DataMatrix x) {
    return predict(x, new double[x.rows()]);
  }

  /** As {@link #predict(DataMatrix)}, with each row's offset. */
  public double[] predict(DataMatrix x, double[] offsets) {
    requireOneOutput("predictOutputs");
    Require.sameSize("offsets", offsets.length, x.rows());
    return Arrays.stream(Dense.plus(predictors(x), 1, offsets))
        .map(family().link()::mean)
        .toArray();
  }

  /** Returns for each row the fitted value of each output: of a class, its probability. */
  public double[][] predictOutputs(DataMatrix x) {
    return predictOutputs(x, new double[x.rows()]);
  }

  /** As {@link #predictOutputs(DataMatrix)}, with each row's offset. */
  public double[][] predictOutputs(DataMatrix x, double[] offsets) {
    Require.sameSize("offsets", offsets.length, x.rows());
    double[] z = predictors(x);
    int rows = x.rows();
    double[][] means = new double[rows][];
    Arrays.setAll(
        means,
        i ->
            family()
                .link()
                .means(
                    IntStream.range(0, family().outputs())
                        .mapToDouble(a -> z[a * rows + i] + offsets[i])
                        .toArray()));
    return means;
  }

  /** Returns the linear predictors, one output after another. */
  double[] predictors(DataMatrix x) {
    Require.sameSize("a row", x.columns(), fitted.model().features());
    double[] z = new double[Math.multiplyExact(x.rows(), family().outputs())];
    try (Backend host = Backends.open("scalar")) {
      Matrix all = host.matrix(x);
      Vector products = host.vector(x.rows());
      for (int a = 0; a < family().outputs(); a++) {
        Coefficients point = pointOf(a);
        all.select(point.columns).multiply(host.borrow(point.values), products);
        double[] own = products.read();
        for (int i = 0; i < own.length; i++) {
          z[a * own.length + i] = point.intercept + own[i];
        }
      }
    }
    return z;
  }

  /** Includes the {@link CrossValidation#notes()} if {@link LinearModel#fit()} chose the lambda. */
  @Override
  public List<String> notes() {
    return fitted.notes();
  }

  @Override
  public Summary summary() {
    return shifted(fitted.summary(), fitted.model().infimum());
  }

  static String brief(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }

  String describe() {
    return loss()
        + " loss, "
        + fitted.model().rows()
        + " rows, "
        + support().length
        + " of "
        + fitted.model().features()
        + " features"
        + (outputNames().isEmpty() ? "" : " for " + outputNames())
        + (Double.isNaN(lambda()) ? "" : " at lambda " + brief(lambda()))
        + (heldOut == null ? "" : "; held out: " + heldOut);
  }

  static String ending(Solution solution) {
    Summary summary = solution.summary();
    StringBuilder text = new StringBuilder(summary.status().id());
    text.append(" by ").append(summary.solver()).append(" on ").append(summary.backend());
    text.append(", objective ")
        .append(brief(summary.objective()))
        .append(", ")
        .append(summary.measure())
        .append(' ')
        .append(brief(summary.optimality()));
    solution.notes().forEach(note -> text.append("; note: ").append(note));
    return text.toString();
  }

  @Override
  public String toString() {
    return "Fit[" + describe() + "; " + ending(this) + "]";
  }
}
