package dev.nadir.cli.fit;

import dev.nadir.internal.Indices;
import dev.nadir.internal.Require;
import dev.nadir.io.Dataset;
import dev.nadir.io.internal.MatrixFile;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.model.Fit;
import dev.nadir.model.Lasso;
import dev.nadir.model.LinearModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask for sparsity in another way than by the plain penalty. */
final class SparsityFlags {
  @Option(
      names = "--groups",
      paramLabel = "A,B;C,D",
      description =
          "Group lasso: features that enter together, or one label per feature as in 1,1,2. A text column's name stands for all its levels.")
  private List<String> groups = new ArrayList<>();

  @Option(
      names = "--within-group-ratio",
      paramLabel = "T",
      description =
          "Sparse-group lasso: the share of a group's l1 term that falls on single features (default 0).")
  private @Nullable Double withinGroupRatio;

  @Option(
      names = "--max-features",
      paramLabel = "K",
      description = "Use at most K features, with no penalty.")
  private @Nullable Integer maxFeatures;

  @Option(
      names = "--l1-radius",
      paramLabel = "R",
      description = "Keep the l1 term at most R, with no penalty.")
  private @Nullable Double radius;

  @Option(names = "--basis-pursuit", description = "Fit every row exactly, with the least l1 term.")
  private boolean basisPursuit;

  @Option(
      names = "--penalty-matrix",
      paramLabel = "B.csv",
      description =
          "Generalised lasso: penalise |B w|, for a table whose columns are named as features.")
  private @Nullable Path penaltyMatrix;

  boolean isSingleFit() {
    return maxFeatures != null || radius != null || basisPursuit || penaltyMatrix != null;
  }

  boolean isBasisPursuit() {
    return basisPursuit;
  }

  void check(boolean hasLambda, boolean hasPath) {
    String flags = "--max-features, --l1-radius, --basis-pursuit and --penalty-matrix";
    long chosen =
        Stream.of(maxFeatures != null, radius != null, basisPursuit, penaltyMatrix != null)
            .filter(is -> is)
            .count();
    Require.that(chosen <= 1, "choose one of " + flags);
    Require.that(
        chosen == 0 || !hasPath,
        flags + " cannot be combined with --lambdas, --path, --cv or --lambda-min-ratio");
    Require.that(penaltyMatrix == null || hasLambda, "--penalty-matrix needs --lambda");
    Require.that(
        chosen == 0 || penaltyMatrix != null || !hasLambda,
        "--max-features, --l1-radius and --basis-pursuit take the place of --lambda");
    if (withinGroupRatio != null) {
      Require.that(!groups.isEmpty(), "--within-group-ratio needs --groups");
      Require.between("--within-group-ratio", withinGroupRatio, 0, 1);
    }
    Require.atLeast("--max-features", maxFeatures == null ? 0 : maxFeatures, 0);
    Require.nonNegative("--l1-radius", radius == null ? 0 : radius);
  }

  Supplier<Fit> fit(LinearModel<?> model, Dataset dataset) {
    if (maxFeatures != null) {
      int count = maxFeatures;
      return () -> model.fitWithMaxFeatures(count);
    }
    if (radius != null) {
      double budget = radius;
      return () -> model.fitWithinL1Radius(budget);
    }
    if (penaltyMatrix != null) {
      DataMatrix b = MatrixFile.read(penaltyMatrix, dataset.names());
      return () -> model.fitWithPenaltyMatrix(b);
    }
    Require.that(!basisPursuit || model instanceof Lasso, "--basis-pursuit takes one target");
    return basisPursuit ? ((Lasso) model)::basisPursuit : model::fit;
  }

  <S extends LinearModel<S>> S grouped(S model, FeatureLookup features) {
    return groups.isEmpty()
        ? model
        : model
            .groups(labels(features))
            .withinGroupRatio(Objects.requireNonNullElse(withinGroupRatio, 0.0));
  }

  private int[] labels(FeatureLookup features) {
    List<String> names = features.names;
    List<List<String>> lists =
        groups.stream()
            .flatMap(text -> Arrays.stream(text.split(";", -1)))
            .map(list -> Arrays.stream(list.split(",", -1)).map(String::strip).toList())
            .toList();
    List<String> only = lists.get(0);
    if (lists.size() == 1 && only.size() == names.size() && Collections.disjoint(only, names)) {
      return only.stream().mapToInt(only::indexOf).toArray();
    }
    String remedy = "; give names, or " + names.size() + " labels";
    int[] labels = Indices.upTo(names.size());
    for (int g = 0; g < lists.size(); g++) {
      for (String name : lists.get(g)) {
        for (int j : features.find("--groups", name, remedy)) {
          Require.that(labels[j] >= 0, "--groups names '" + name + "' twice");
          labels[j] = -1 - g;
        }
      }
    }
    return labels;
  }
}
