package dev.nadir.model;

import dev.nadir.function.Bounds;
import dev.nadir.glm.FitSpec;
import dev.nadir.glm.Folds;
import dev.nadir.glm.LambdaGrid;
import dev.nadir.glm.LambdaSearch;
import dev.nadir.glm.PathSolver;
import dev.nadir.glm.PlacedData;
import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Response;
import dev.nadir.glm.method.ExpectedWork;
import dev.nadir.glm.method.FitMethods;
import dev.nadir.glm.penalty.PenaltySpec;
import dev.nadir.glm.special.CardinalityConstraint;
import dev.nadir.glm.special.Formulation;
import dev.nadir.glm.special.GeneralizedLasso;
import dev.nadir.glm.special.L1Constraint;
import dev.nadir.internal.Require;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.internal.EarlyCompilation;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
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

  private final Family family;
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
  double l1Ratio = 1;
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
    return with(copy -> copy.l1Ratio = Require.between("l1Ratio", ratio, 0, 1));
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

  /** Fits at the lambda that was set or, if none was, at the best of 5-fold cross-validation. */
  public Fit fit() {
    if (Double.isNaN(lambda)) {
      CrossValidation validation = crossValidate(5, 100);
      return validation.best().with(validation.summary(), validation.notes());
    }
    return solve(
        0,
        run ->
            new Fit(
                solver(run, new PlacedData(run.workspace(), features), false)
                    .solve(lambda, Double.NaN)));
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
          PathSolver path = solver(run, new PlacedData(run.workspace(), features), true);
          double[] grid = given != null ? given : LambdaGrid.fromMax(path, lambdaMinRatio, count);
          return new FitPath(path.trace(grid, 0, 1));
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
          PathSolver path = solver(run, data, true);
          boolean fixedRange = given != null || !Double.isNaN(lambdaMinRatio);
          double[] grid =
              given != null
                  ? given
                  : fixedRange
                      ? LambdaGrid.fromMax(path, lambdaMinRatio, count)
                      : LambdaGrid.unitFree(path, count);
          return new CrossValidation(
              new LambdaSearch(path, new Folds(run, data, path, folds), grid, fixedRange), count);
        });
  }

  /**
   * Minimises the loss with at most {@code count} penalised features, by iterative hard
   * thresholding. The problem is not convex, so there is no gap and the support need not be the
   * best.
   */
  public Fit withMaxFeatures(int count) {
    Require.atLeast("the number of features", count, 0);
    return formulate((run, spec) -> new CardinalityConstraint(run, spec, count));
  }

  /** Minimises the loss while the l1 term, without lambda, is at most the radius. */
  public Fit withinL1Radius(double radius) {
    Require.nonNegative("radius", radius);
    return formulate((run, spec) -> new L1Constraint(run, spec, radius));
  }

  /**
   * Fits the generalised lasso by ADMM: the penalty is lambda·‖B·w‖₁, for coefficients w in the
   * data's units. The tolerance applies to ADMM's relative residuals.
   */
  public Fit withPenaltyMatrix(DataMatrix b) {
    Require.that(!Double.isNaN(lambda), "the generalised lasso needs a lambda");
    Require.sameSize("a row of the penalty matrix", b.columns(), features.columns());
    return formulate((run, spec) -> new GeneralizedLasso(run, spec, lambda, b));
  }

  final Fit formulate(BiFunction<Run, FitSpec, Formulation> formulation) {
    return Run.solve(
        this,
        Work.iterating(features.storedEntries()),
        run -> new Fit(formulation.apply(run, spec(run)).solve()));
  }

  /** Returns what to fit; a subclass may use the run to take a setting from the data. */
  FitSpec spec(Run run) {
    return spec();
  }

  final FitSpec spec() {
    return new FitSpec(
        family,
        features,
        new Response(targets, weights, offsets, intercept),
        new PenaltySpec(l1Ratio, penaltyFactors, groups, withinGroupRatio, limits()),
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

  private PathSolver solver(Run run, PlacedData data, boolean wholePath) {
    return new PathSolver(
        run, run.workspace(), data, new Problem(spec(run), run.backend()), wholePath);
  }
}
