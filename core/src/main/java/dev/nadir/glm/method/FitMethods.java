package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Family;
import dev.nadir.internal.Require;
import dev.nadir.registry.Minimizers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The one table of the methods that fit a linear model: id, where it applies, and factory. */
public final class FitMethods {
  /** The ids that belong to a formulation of their own, and to no penalty. */
  public static final String HARD_THRESHOLDING = "iht", FRANK_WOLFE = "frank-wolfe";

  private static final String INTERIOR_POINT = "interior-point";

  /** One method. */
  public record Entry(String id, Scope scope, MethodFactory factory) {}

  private static final Entry COORDINATE_DESCENT =
      new Entry(
          "coordinate-descent",
          Scope.BOUNDED_CURVATURE_WITH_GROUPS,
          new WorkingSetMethod.Factory(false));
  private static final Entry PROXIMAL_NEWTON =
      new Entry("proximal-newton", Scope.SMOOTH_WITH_GROUPS, new WorkingSetMethod.Factory(true));

  /** Up to this many features, ridge is solved as fast, and to more digits, by factoring. */
  private static final int MAX_DIRECT_RIDGE = 300;

  private FitMethods() {}

  /** Returns whether the method of this id is a {@link GradientMethod}. */
  static boolean isGeneral(String id) {
    return !id.equals("auto")
        && table().stream()
            .anyMatch(
                entry -> entry.id.equals(id) && entry.factory instanceof GradientMethod.Factory);
  }

  /** Built on demand, since a default fit should not wait for every method's classes to load. */
  private static List<Entry> table() {
    List<Entry> table = new ArrayList<>(List.of(COORDINATE_DESCENT, PROXIMAL_NEWTON));
    table.add(krylov());
    table.add(new Entry("sgd", Scope.ROW_KERNEL, GrowingBatchMethod.factory()));
    for (VarianceReducedMethod.Kind kind : VarianceReducedMethod.Kind.values()) {
      table.add(new Entry(kind.id(), Scope.ROW_KERNEL, kind));
    }
    table.add(general("lasso-huber-smoothing", Scope.SMOOTH, Continuation::inWidth));
    for (String id :
        List.of("fista", "fista-monotone", "nesterov-accelerated", "proximal-gradient")) {
      table.add(general(id, Scope.SMOOTH_WITH_GROUPS, Starters.proximal(id)));
    }
    table.add(general("lasso-continuation", Scope.SMOOTH_WITH_GROUPS, Continuation::inLambda));
    table.add(new Entry("admm", Scope.ONE_OUTPUT_WITH_GROUPS, AdmmStarter.factory()));
    table.add(new Entry(INTERIOR_POINT, Scope.LINEAR_TAILS, InteriorPointMethod.factory()));
    table.add(general("projected-subgradient", Scope.ANY_LOSS, Starters::proximalSubgradient));
    table.add(general("lasso-subgradient", Scope.ANY_LOSS, Starters::subgradient));
    for (String id : Starters.SMOOTH_WITH_BOUNDS) {
      table.add(general(id, Scope.SMOOTH_WITHIN_BOUNDS, Starters.smooth(id)));
    }
    for (String id : Minimizers.ids(false)) {
      table.add(general(id, Scope.SMOOTH_OBJECTIVE, Starters.smooth(id)));
    }
    return table;
  }

  private static Entry krylov() {
    return new Entry("krylov", Scope.RIDGE, KrylovMethod.factory());
  }

  private static Entry general(String id, Scope scope, GradientMethod.Starter starter) {
    return new Entry(id, scope, new GradientMethod.Factory(() -> starter));
  }

  /** Returns each id, and in words what it fits. */
  public static Map<String, String> scopes() {
    Map<String, String> scopes = new LinkedHashMap<>();
    table().forEach(entry -> scopes.put(entry.id, entry.scope.description));
    scopes.put(HARD_THRESHOLDING, "a limit on the features");
    scopes.put(FRANK_WOLFE, "an l1 radius");
    return Collections.unmodifiableMap(scopes);
  }

  /** Resolves {@code auto}, and refuses a method that does not apply. */
  public static Entry choose(Problem problem) {
    Entry entry = resolve(problem);
    boolean free = problem.spec.solver().equals("auto") && !entry.id.equals(INTERIOR_POINT);
    return free && ZoneSwitch.isNarrow(problem)
        ? new Entry(INTERIOR_POINT, Scope.LINEAR_TAILS, ZoneSwitch.before(entry))
        : entry;
  }

  private static Entry resolve(Problem problem) {
    String id = problem.spec.solver();
    if (id.equals("auto") && problem.columns > MAX_DIRECT_RIDGE && Scope.RIDGE.covers(problem)) {
      return krylov();
    }
    if (id.equals("auto") && PROXIMAL_NEWTON.scope.covers(problem)) {
      return problem.family.shape() == Family.Shape.QUADRATIC
          ? COORDINATE_DESCENT
          : PROXIMAL_NEWTON;
    }
    List<Entry> applicable = table().stream().filter(entry -> entry.scope.covers(problem)).toList();
    String loss = "the " + problem.family.id() + " loss";
    Require.that(!applicable.isEmpty(), "groups cannot be combined with " + loss);
    for (Entry entry : applicable) {
      if (id.equals("auto") || id.equals(entry.id)) {
        return entry;
      }
    }
    List<String> others =
        applicable.stream().filter(entry -> entry.scope.takesAnyLambda()).map(Entry::id).toList();
    throw new IllegalArgumentException(
        id
            + " does not fit "
            + loss
            + (problem.regularizer.isSeparable() ? "" : " with groups")
            + " (its scope: "
            + scopes().get(id)
            + "); use "
            + String.join(", ", others));
  }

  /** Refuses any method but {@code auto} and the one that fits what is described. */
  public static void requireOnly(Problem problem, String only, String what) {
    String id = problem.spec.solver();
    Require.that(
        id.equals("auto") || id.equals(only), id + " does not fit " + what + "; use " + only);
  }
}
