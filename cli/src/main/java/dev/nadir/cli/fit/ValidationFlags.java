package dev.nadir.cli.fit;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.internal.Require;
import dev.nadir.io.Dataset;
import dev.nadir.metrics.Metric;
import dev.nadir.model.LinearModel;
import dev.nadir.model.Selection;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of cross-validation. */
final class ValidationFlags {
  @Option(
      names = "--cv",
      paramLabel = "K",
      description = "Choose lambda by K-fold cross-validation (the default, with 5).")
  private @Nullable Integer folds;

  @Option(
      names = "--time-ordered",
      description =
          "Score each fold only on rows after those it trains on: in the file's order, or that of --folds.")
  private boolean timeOrdered;

  private @Nullable Selection selection;
  private @Nullable Metric metric;

  @Option(
      names = "--select",
      paramLabel = "min|1se",
      description =
          "Keep the best lambda (default), or the largest within one standard error of it.")
  void select(String rule) {
    selection =
        switch (rule.toLowerCase(Locale.ROOT)) {
          case "min" -> Selection.MIN;
          case "1se" -> Selection.ONE_STANDARD_ERROR;
          default -> throw new BadInput("--select must be min or 1se, but is '" + rule + "'");
        };
  }

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description =
          "What cross-validation optimises: loss (default), rmse, r-squared, mae, accuracy, log-loss, auc, deviance-explained or concordance.")
  void metric(String name) {
    String id = name.toLowerCase(Locale.ROOT);
    metric =
        Arrays.stream(Metric.values())
            .filter(
                known ->
                    known.id().equals(id)
                        || known.key().equalsIgnoreCase(id)
                        || (known == Metric.R_SQUARED && id.equals("r2")))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInput(
                        "--metric must be one of "
                            + Arrays.stream(Metric.values())
                                .map(Metric::id)
                                .collect(Collectors.joining(", "))
                            + ", but is '"
                            + name
                            + "'"));
  }

  /** Returns whether --cv itself was given. */
  boolean hasCount() {
    return folds != null;
  }

  /** Returns whether any of the other flags was given. */
  boolean isConfigured() {
    return timeOrdered || selection != null || metric != null;
  }

  void check() {
    if (folds != null) {
      Require.atLeast("--cv", folds, 2);
    }
  }

  int folds(LinearModel<?> model) {
    return folds == null ? model.defaultFolds() : folds;
  }

  <S extends LinearModel<S>> S configure(S model, Dataset data) {
    Require.that(
        !timeOrdered || data.foldsHaveOrder(),
        "--time-ordered cannot tell the order of the --folds labels; use numbers or dates such as 2024-01-31, or sort the file by time");
    int[] groups = data.folds();
    S own = (groups == null ? model : model.foldGroups(groups)).timeOrdered(timeOrdered);
    own = metric == null ? own : own.metric(metric);
    return selection == null ? own : own.select(selection);
  }
}
