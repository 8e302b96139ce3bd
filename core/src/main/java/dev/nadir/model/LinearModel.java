package dev.nadir.model;

import dev.nadir.function.Bounds;
import dev.nadir.glm.FitSpec;
import dev.nadir.glm.Folds;
import dev.nadir.glm.LambdaGrid;
import dev.nadir.glm.LambdaSearch;
import dev.nadir.glm.PathSolver;
import dev.nadir.glm.PlacedData;
import dev.nadir.glm.Problem;
import dev.nadir.glm.Splits;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Link;
import dev.nadir.glm.family.Measures;
import dev.nadir.glm.family.MultiFamily;
import dev.nadir.glm.family.Response;
import dev.nadir.glm.method.ExpectedWork;
import dev.nadir.glm.method.FitMethods;
import dev.nadir.glm.penalty.PenaltySpec;
import dev.nadir.glm.special.CardinalityConstraint;
import dev.nadir.glm.special.Formulation;
import dev.nadir.glm.special.GeneralizedLasso;
import dev.nadir.glm.special.L1Constraint;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.internal.EarlyCompilation;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Metric;
import dev.nadir.metrics.Quality;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@link Lasso}, {@link Logistic}, {@link Robust} and {@link Glm}. They minimise the
 * weighted mean loss plus lambda·Σ f[j]·(A·|s[j]·w[j]| + (1 − A)/2·(s[j]·w[j])²), where A is the l1
 * ratio, f the penalty factors and s the features' standard deviations (1 if not standardised). The
 * intercept is free.
 *
 * <p>The tolerance (default 1e-6) applies to {@link Fit#gap()}, and the iteration limit to each
 * lambda.
 *
 * @param <S> the concrete model
 */
public abstract sealed class LinearModel<S extends LinearModel<S>> extends Solver<S>
    permits Lasso, Logistic, Robust, Glm {
  private static final int MAX_LAMBDAS = 100_000;

  /** Without a number of folds, up to this many labels of {@link #foldGroups} are a fold each. */
  private static final int DEFAULT_FOLDS = 5, MAX_OWN_FOLDS = 20;

  final Family family;
  private final DataMatrix features;
  private final double[] targets;

  // Not private: options set these on a copy, through the type variable.
  double[] weights;
  double[] penaltyFactors;
  int @Nullable [] groups;
  double @Nullable [] offsets;
  @Nullable Bounds bounds;
  double lambda = Double.NaN;
  double lambdaMinRatio = Double.NaN;
  double[] l1Ratios = {1};
  int @Nullable [] foldGroups;
  boolean timeOrdered;
  boolean groupedOutputs;
  Metric metric = Metric.LOSS;
  Selection selection = Selection.MIN;
  double withinGroupRatio;
  boolean standardize = true;
  boolean intercept = true;
  boolean positive;
  long seed = 1;
  String solver = "auto";

  LinearModel(Family family, DataMatrix features, double[] targets) {
    super(1e-6, 100_000);
    Require.sameSize(
        "the targets", targets.length, Require.atLeast("the number of rows", features.rows(), 1));
    this.family = family;
    this.features = features;
    this.targets = Require.finite("targets", targets).clone();
    for (int i = 0; i < targets.length; i++) {
      if (!family.accepts(targets[i])) {
        throw new IllegalArgumentException(
            "targets[" + i + "] must be " + family.targetRule() + ", but is " + targets[i]);
      }
    }
    weights = Dense.filled(features.rows(), 1);
    penaltyFactors = Dense.filled(features.columns(), 1);
    groupedOutputs = !family.hasClasses();
  }

  /** Sets the strength of the penalty for {@link #fit()}. */
  public S lambda(double lambda) {
    return with(copy -> copy.lambda = Require.nonNegative("lambda", lambda));
  }

  /**
   * Sets a path's last lambda as a share of its first. The default is 1e-4 for regression with more
   * rows than features, else 0.01; without it, {@link #crossValidate(int, int)} finds its own
   * range.
   */
  public S lambdaMinRatio(double ratio) {
    return with(
        copy -> copy.lambdaMinRatio = Require.strictlyBetween("lambdaMinRatio", ratio, 0, 1));
  }

  /** Sets the share of the l1 penalty: 1 (the default) is the lasso, 0 is ridge. */
  public S l1Ratio(double ratio) {
    return l1Ratios(ratio);
  }

  /**
   * Sets l1 ratios for cross-validation to choose among, all on the same folds. A fit without
   * cross-validation takes only one.
   */
  public S l1Ratios(double... ratios) {
    Require.atLeast("the number of l1 ratios", ratios.length, 1);
    double[] distinct =
        Arrays.stream(ratios)
            .map(ratio -> Require.between("l1Ratio", ratio, 0, 1))
            .distinct()
            .toArray();
    return with(copy -> copy.l1Ratios = distinct);
  }

  /**
   * Keeps the rows of one label in one fold. With no more labels than folds, each is a fold;
   * otherwise they are dealt so that the folds are about equally large.
   *
   * @param labels one per row, of any value
   */
  public S foldGroups(int[] labels) {
    Require.sameSize("the folds' labels", labels.length, features.rows());
    return with(copy -> copy.foldGroups = labels.clone());
  }

  /**
   * Sets whether folds are scored only on rows after those that they train on. The rows, or the
   * labels of {@link #foldGroups} from the least, are cut into one more block than there are folds.
   */
  public S timeOrdered(boolean ordered) {
    return with(copy -> copy.timeOrdered = ordered);
  }

  /** Sets what cross-validation optimises: the loss, as by default, or a measure that suits it. */
  public S metric(Metric metric) {
    Require.that(
        metric == Metric.LOSS || family.metrics().contains(metric),
        "the "
            + family.id()
            + " loss has no metric "
            + metric.id()
            + "; choose among "
            + Stream.concat(Stream.of(Metric.LOSS), family.metrics().stream())
                .distinct()
                .map(Metric::id)
                .collect(Collectors.joining(", ")));
    return with(copy -> copy.metric = metric);
  }

  /** Sets which lambda cross-validation chooses; by default the best. */
  public S select(Selection selection) {
    return with(copy -> copy.selection = selection);
  }

  /** Sets whether features are penalised as if of unit variance, as they are by default. */
  public S standardize(boolean standardize) {
    return with(copy -> copy.standardize = standardize);
  }

  /** Sets whether to fit an intercept, as by default. */
  public S intercept(boolean intercept) {
    return with(copy -> copy.intercept = intercept);
  }

  /** Sets whether coefficients must not be negative. */
  public S positive(boolean positive) {
    return with(copy -> copy.positive = positive);
  }

  /**
   * Sets limits on the coefficients, in the data's units. They need not allow zero, and may be
   * equal to fix a coefficient. With {@link #positive}, both hold.
   */
  public S bounds(Bounds bounds) {
    Require.sameSize("bounds", bounds.dimension(), features.columns());
    return with(copy -> copy.bounds = uncrossed(bounds, ""));
  }

  /**
   * Sets one known term per row, which is added to the linear predictor. For counts it is the
   * logarithm of the exposure.
   */
  public S offsets(double[] offsets) {
    Require.sameSize("offsets", offsets.length, features.rows());
    Require.that(
        family.link() != Link.SOFTMAX, "an offset would change nothing under the multinomial loss");
    return with(copy -> copy.offsets = Require.finite("offsets", offsets.clone()));
  }

  /** Sets one weight per row. A whole number is the same as that many copies of the row. */
  public S weights(double[] weights) {
    return with(copy -> copy.weights = checked("weights", weights, features.rows()));
  }

  /** Sets one factor on the penalty per feature; 0 leaves it unpenalised. They are not rescaled. */
  public S penaltyFactors(double[] factors) {
    return with(
        copy -> copy.penaltyFactors = checked("penaltyFactors", factors, features.columns()));
  }

  /**
   * Makes the l1 term the group lasso's: over the groups, the root of the group's size times the
   * Euclidean norm of its scaled coefficients. A group's features must share one penalty factor.
   *
   * @param groups one label per feature, of any value
   */
  public S groups(int[] groups) {
    Require.sameSize("groups", groups.length, features.columns());
    return with(copy -> copy.groups = groups.clone());
  }

  /**
   * Makes the {@link #groups} sparse within: this share of a group's l1 term falls on its members
   * one by one, as the lasso's does. The default is 0.
   */
  public S withinGroupRatio(double ratio) {
    return with(copy -> copy.withinGroupRatio = Require.between("withinGroupRatio", ratio, 0, 1));
  }

  /** Sets the seed that deals rows to folds and draws them for stochastic methods. */
  public S seed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /** Returns the ids that {@link #solver} accepts beside {@code auto}, and what each fits. */
  public static Map<String, String> solvers() {
    return FitMethods.scopes();
  }

  /** Chooses the method. One that does not apply to the model is refused when it is fitted. */
  public S solver(String id) {
    if (!id.equals("auto") && !solvers().containsKey(id)) {
      throw new IllegalArgumentException(
          "solver must be auto, "
              + String.join(", ", solvers().keySet())
              + ", but is '"
              + id
              + "'");
    }
    return with(copy -> copy.solver = id);
  }

  private static double[] checked(String name, double[] values, int size) {
    Require.sameSize(name, values.length, size);
    for (double value : values) {
      Require.nonNegative(name, value);
    }
    return values.clone();
  }

  /**
   * Fits at the lambda that was set or, if none was, at the one that cross-validation chooses with
   * {@link #defaultFolds()}.
   */
  public Fit fit() {
    if (Double.isNaN(lambda)) {
      CrossValidation validation = crossValidate(defaultFolds(), 100);
      return validation.chosen().with(validation.summary(), validation.notes());
    }
    return solve(
        0,
        run -> {
          PathSolver solver = solver(run, false);
          return Fit.withErrors(run, solver, solver.solve(lambda, Double.NaN));
        });
  }

  /** Returns 5, or the number of labels in {@link #foldGroups} if that is at most 20. */
  public int defaultFolds() {
    long labels =
        foldGroups == null ? Long.MAX_VALUE : Arrays.stream(foldGroups).distinct().count();
    return labels <= MAX_OWN_FOLDS ? (int) Math.max(2, labels) : DEFAULT_FOLDS;
  }

  /**
   * Measures a fit on this model's rows, with their weights and offsets. To test on new rows,
   * describe the same kind of model on those.
   */
  public Quality score(Fit fit) {
    Require.that(
        fit.loss().equals(family.id())
            && fit.outputNames()
                .equals(family instanceof MultiFamily several ? several.names() : List.of()),
        "the fit is of another loss, or has other classes or targets");
    Require.that(
        !fit.loss().equals(SavedModel.QUANTILE) || fit.family().parameter() == family.parameter(),
        "the fit is of another quantile");
    Require.that(
        offsets != null || !fit.fitted.model().hasOffsets(),
        "the fit had offsets, so these rows need theirs");
    Response rows = spec().response();
    try (Backend host = Backends.open("scalar")) {
      return new Measures(family, rows, fit.predictors(features), host).quality();
    }
  }

  /** Fits {@code count} lambdas, at most 100000, geometric from the one that zeroes everything. */
  public FitPath path(int count) {
    return path(null, count);
  }

  /** Fits these lambdas, at most 100000, from the largest down; a repeated one is fitted once. */
  public FitPath path(double[] lambdas) {
    double[] given = LambdaGrid.decreasing(lambdas);
    return path(given, given.length);
  }

  private FitPath path(double @Nullable [] given, int count) {
    Require.between("the number of lambdas", count, 1, MAX_LAMBDAS);
    return solve(
        1,
        run -> {
          EarlyCompilation.beforePaths(run.backend(), features, 1);
          PathSolver path = solver(run, true);
          double[] grid = given != null ? given : LambdaGrid.fromMax(path, lambdaMinRatio, count);
          return new FitPath(path.trace(grid, 0, 1).stream().map(Fit::new).toList());
        });
  }

  /**
   * Scores a path of {@code count} lambdas on held-out rows. Folds run in parallel, keep the
   * classes' proportions, and are standardised on their own training rows.
   *
   * <p>Unless {@link #lambdaMinRatio} fixes the range, it reaches down until the held-out loss has
   * clearly passed its minimum or the fit is practically unpenalised. The lambdas then decrease,
   * but need not be geometric.
   */
  public CrossValidation crossValidate(int folds, int count) {
    return crossValidate(folds, null, count);
  }

  /** As {@link #crossValidate(int, int)}, but scores the lambdas of {@link #path(double[])}. */
  public CrossValidation crossValidate(int folds, double[] lambdas) {
    double[] given = LambdaGrid.decreasing(lambdas);
    return crossValidate(folds, given, given.length);
  }

  private CrossValidation crossValidate(int folds, double @Nullable [] given, int count) {
    Require.atLeast("folds", folds, 2);
    Require.between("the number of lambdas", count, 1, MAX_LAMBDAS);
    return solve(
        folds + 1,
        run -> {
          EarlyCompilation.beforePaths(run.backend(), features, folds + 1);
          PlacedData data = new PlacedData(run.workspace(), features);
          FitSpec spec = spec(run);
          List<CrossValidation> byRatio = new ArrayList<>();
          for (int k = 0; k < l1Ratios.length && (k == 0 || byRatio.get(k - 1).hasChosen()); k++) {
            byRatio.add(
                crossValidate(run, data, spec.withL1Ratio(l1Ratios[k]), folds, given, count));
          }
          return CrossValidation.bestOf(byRatio);
        });
  }

  private CrossValidation crossValidate(
      Run run, PlacedData data, FitSpec spec, int folds, double @Nullable [] given, int count) {
    Problem problem = new Problem(spec, run.backend());
    Splits splits = Splits.of(problem, folds, foldGroups, timeOrdered);
    PathSolver path = new PathSolver(run, run.workspace(), data, problem, true);
    boolean fixedRange = given != null || !Double.isNaN(lambdaMinRatio);
    double[] grid =
        given != null
            ? given
            : fixedRange
                ? LambdaGrid.fromMax(path, lambdaMinRatio, count)
                : LambdaGrid.unitFree(path, count);
    Folds scoring = new Folds(run, data, path, splits, metric);
    CrossValidation found =
        CrossValidation.of(
            new LambdaSearch(path, scoring, grid, fixedRange),
            scoring,
            count,
            splits.count(),
            metric,
            selection);
    scoring.release();
    return found;
  }

  /**
   * Minimises the loss with at most {@code count} penalised features, by iterative hard
   * thresholding. The problem is not convex, so there is no gap and the support need not be the
   * best.
   */
  public Fit fitWithMaxFeatures(int count) {
    Require.atLeast("the number of features", count, 0);
    return formulate((run, spec) -> new CardinalityConstraint(run, spec, count));
  }

  /** Minimises the loss while the l1 term, without lambda, is at most the radius. */
  public Fit fitWithinL1Radius(double radius) {
    Require.nonNegative("radius", radius);
    return formulate((run, spec) -> new L1Constraint(run, spec, radius));
  }

  /**
   * Fits the generalised lasso by ADMM: the penalty is lambda·‖B·w‖₁, for coefficients w in the
   * data's units. The tolerance applies to ADMM's relative residuals.
   */
  public Fit fitWithPenaltyMatrix(DataMatrix b) {
    Require.that(!Double.isNaN(lambda), "the generalised lasso needs a lambda");
    Require.sameSize("a row of the penalty matrix", b.columns(), features.columns());
    return formulate((run, spec) -> new GeneralizedLasso(run, spec, lambda, b));
  }

  /** The same as {@link #fitWithMaxFeatures}: it is no option, but runs the fit. */
  public Fit withMaxFeatures(int count) {
    return fitWithMaxFeatures(count);
  }

  /** The same as {@link #fitWithinL1Radius}: it is no option, but runs the fit. */
  public Fit withinL1Radius(double radius) {
    return fitWithinL1Radius(radius);
  }

  /** The same as {@link #fitWithPenaltyMatrix}: it is no option, but runs the fit. */
  public Fit withPenaltyMatrix(DataMatrix b) {
    return fitWithPenaltyMatrix(b);
  }

  final Fit formulate(BiFunction<Run, FitSpec, Formulation> formulation) {
    return Run.solve(
        this,
        Work.iterating(features.storedEntries()),
        run -> new Fit(formulation.apply(run, withOneRatio(run)).solve()));
  }

  /** Returns what to fit; a subclass may use the run to take a setting from the data. */
  FitSpec spec(Run run) {
    return spec();
  }

  final FitSpec spec() {
    return new FitSpec(
        family,
        features,
        new Response(targets, weights, offsets, intercept || family.couplesRows()),
        new PenaltySpec(l1Ratios[0], penaltyFactors, groups, withinGroupRatio, limits())
            .forOutputs(family.outputs(), groupedOutputs),
        standardize,
        solver,
        seed);
  }

  private @Nullable Bounds limits() {
    if (!positive) {
      return bounds;
    }
    Bounds given = bounds == null ? Bounds.none(features.columns()) : bounds;
    double[] lower = given.lower();
    Arrays.setAll(lower, j -> Math.max(0, lower[j]));
    return uncrossed(Bounds.of(lower, given.upper()), " that is positive or 0");
  }

  private static Bounds uncrossed(Bounds bounds, String kind) {
    for (int j = 0; j < bounds.dimension(); j++) {
      if (!(bounds.lower(j) <= bounds.upper(j) && Double.isFinite(bounds.clamp(j, 0)))) {
        throw new IllegalArgumentException(
            "the bounds of feature " + (j + 1) + " leave no coefficient" + kind);
      }
    }
    return bounds;
  }

  private <T> T solve(int paths, Function<Run, T> fit) {
    return Run.solve(this, ExpectedWork.of(features, family, solver, paths), fit);
  }

  private FitSpec withOneRatio(Run run) {
    Require.that(l1Ratios.length == 1, "only cross-validation can choose among several l1 ratios");
    return spec(run);
  }

  private PathSolver solver(Run run, boolean wholePath) {
    Problem problem = new Problem(withOneRatio(run), run.backend());
    return new PathSolver(
        run, run.workspace(), new PlacedData(run.workspace(), features), problem, wholePath);
  }
}
