package dev.nadir.cli.fit;

import dev.nadir.cli.data.DataFlags;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.SaveFlag;
import dev.nadir.cli.shell.SolveFlags;
import dev.nadir.internal.Require;
import dev.nadir.io.Dataset;
import dev.nadir.model.CrossValidation;
import dev.nadir.model.Fit;
import dev.nadir.model.FitPath;
import dev.nadir.model.LinearModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a penalised linear model to a file. */
@Command(
    name = "fit",
    description = "Fit a sparse generalised linear model, with a certificate.",
    footer = {
      "%nExamples:",
      "  nadir fit data.csv --target price",
      "  nadir fit data.libsvm --loss logistic --lambda 0.01 --json",
      "  nadir fit data.csv --loss huber --max-features 5",
      "  nadir fit claims.csv --loss poisson --offset log_years --bounds 'age >= 0'",
      "  nadir fit flowers.csv --loss multinomial --select 1se",
      "  nadir fit trial.csv --loss cox --target days --event died",
      "  nadir fit X.npy --labels y.npy --path 100 --l1-ratio 0.5"
    })
public final class FitCommand implements Callable<Integer> {
  private static final int DEFAULT_PATH_LENGTH = 100;
  private static final int MAX_PATH_LENGTH = 100_000;

  @Mixin private final DataFlags data = new DataFlags();
  @Mixin private final LossFlags loss = new LossFlags();

  @Option(names = "--lambda", paramLabel = "X", description = "Fit at this one penalty strength.")
  private @Nullable Double lambda;

  @Option(
      names = "--lambdas",
      paramLabel = "X",
      split = ",",
      description = "Fit a path at these lambdas; with --cv, choose among them.")
  private @Nullable List<Double> lambdas;

  @Option(names = "--path", paramLabel = "N", description = "Fit N lambdas, from lambda-max down.")
  private @Nullable Integer path;

  @Mixin private final ValidationFlags validation = new ValidationFlags();

  @Option(
      names = "--lambda-min-ratio",
      paramLabel = "R",
      description = "The last lambda of a path over its first.")
  private @Nullable Double lambdaMinRatio;

  @Option(
      names = "--l1-ratio",
      paramLabel = "A",
      split = ",",
      description = "1 is the lasso (default), 0 is ridge. Cross-validation chooses among several.")
  private @Nullable List<Double> l1Ratios;

  @Option(
      names = "--no-standardize",
      description = "Penalise coefficients in the data's own units.")
  private boolean noStandardize;

  @Option(names = "--no-intercept", description = "Fit no intercept.")
  private boolean noIntercept;

  @Mixin private final BoundFlags bounds = new BoundFlags();

  @Option(
      names = "--penalty-factors",
      paramLabel = "NAME=F,...",
      description =
          "Scale features' penalties (default 1); 0 leaves one unpenalised. A text column's name stands for all its levels.")
  private List<String> penaltyFactors = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Seeds folds and sampling (default 1).")
  private long seed = 1;

  @Mixin private final SparsityFlags sparsity = new SparsityFlags();
  @Mixin private final SaveFlag save = new SaveFlag();
  @Mixin private final SolveFlags solve = new SolveFlags();

  @Override
  public Integer call() {
    checkFlags();
    Dataset dataset = solve.read(() -> data.load(loss.id()));
    if (dataset.names().isEmpty()) {
      throw new BadInput(
          "the data has no feature columns; if its cells were not told apart, see --separator");
    }
    LinearModel<?> model = configure(loss.model(dataset), dataset);
    FitPrinter printer = new FitPrinter(dataset, model, loss.quantile());
    if (lambda != null || sparsity.isSingleFit()) {
      Fit fit = solve.solve(sparsity.fit(lambda == null ? model : model.lambda(lambda), dataset));
      save.write(fit.status(), () -> dataset.model(fit));
      return solve.finish(fit, out -> printer.single(fit, out));
    }
    int count = Objects.requireNonNullElse(path, DEFAULT_PATH_LENGTH);
    double[] given =
        lambdas == null ? null : lambdas.stream().mapToDouble(Double::doubleValue).toArray();
    if ((path != null || given != null) && !asksForValidation()) {
      FitPath fits = solve.solve(() -> given == null ? model.path(count) : model.path(given));
      save.write(fits.last().status(), () -> dataset.model(fits.last()));
      return solve.finish(fits, out -> printer.path(fits, out));
    }
    int k = validation.folds(model);
    CrossValidation scored =
        solve.solve(
            () -> given == null ? model.crossValidate(k, count) : model.crossValidate(k, given));
    save.write(scored.status(), () -> dataset.model(scored.chosen()));
    return solve.finish(scored, out -> printer.validation(scored, out));
  }

  private boolean asksForValidation() {
    return validation.hasCount()
        || validation.isConfigured()
        || data.hasFolds()
        || l1Ratios().length > 1;
  }

  private double[] l1Ratios() {
    return l1Ratios == null
        ? new double[] {1}
        : l1Ratios.stream().mapToDouble(ratio -> ratio).distinct().toArray();
  }

  private void checkFlags() {
    loss.check(sparsity.isBasisPursuit(), data.hasEvents());
    validation.check();
    if (lambdas != null) {
      Require.that(
          lambda == null && path == null && lambdaMinRatio == null,
          "--lambdas lists every lambda, so it cannot be combined with --lambda, --path or --lambda-min-ratio");
      Require.between("the number of --lambdas", lambdas.size(), 1, MAX_PATH_LENGTH);
      lambdas.forEach(value -> Require.nonNegative("--lambdas", value));
    }
    sparsity.check(
        lambda != null,
        lambdas != null || path != null || validation.hasCount() || lambdaMinRatio != null);
    Arrays.stream(l1Ratios()).forEach(ratio -> Require.between("--l1-ratio", ratio, 0, 1));
    if (lambda != null) {
      Require.nonNegative("--lambda", lambda);
      Require.that(
          path == null && !validation.hasCount() && lambdaMinRatio == null,
          "--lambda cannot be combined with --path, --cv or --lambda-min-ratio");
    }
    if (path != null) {
      Require.between("--path", path.intValue(), 1, MAX_PATH_LENGTH);
    }
    Require.that(
        !asksForValidation() || (lambda == null && !sparsity.isSingleFit()),
        "--folds, --time-ordered, --select, --metric and several l1 ratios are for cross-validation, which one fit does not have");
    if (lambdaMinRatio != null) {
      Require.strictlyBetween("--lambda-min-ratio", lambdaMinRatio, 0, 1);
    }
  }

  private <S extends LinearModel<S>> S configure(LinearModel<S> defaults, Dataset dataset) {
    FeatureLookup features = new FeatureLookup(dataset.names());
    S model =
        solve
            .configure(defaults.seed(seed))
            .solver(solve.solver(() -> LinearModel.solvers().keySet()))
            .l1Ratios(l1Ratios())
            .standardize(!noStandardize)
            .intercept(!noIntercept)
            .penaltyFactors(factors(features));
    model = bounds.bounded(sparsity.grouped(model, features), features);
    model = validation.configure(model, dataset);
    double[] offsets = dataset.offsets();
    model = offsets == null ? model : model.offsets(offsets);
    double[] weights = dataset.weights();
    model = weights == null ? model : model.weights(weights);
    return lambdaMinRatio == null ? model : model.lambdaMinRatio(lambdaMinRatio);
  }

  private double[] factors(FeatureLookup features) {
    double[] factors = new double[features.names.size()];
    Arrays.fill(factors, 1);
    for (Map.Entry<String, Double> factor :
        Assignments.parse("--penalty-factors", penaltyFactors).entrySet()) {
      for (int j : features.find("--penalty-factors", factor.getKey(), "")) {
        factors[j] = Require.nonNegative("--penalty-factors " + factor.getKey(), factor.getValue());
      }
    }
    return factors;
  }
}
