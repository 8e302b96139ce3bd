package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Workspace;
import dev.nadir.metrics.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Cox's proportional hazards: minus the log partial likelihood, with ties by Breslow's rule, less
 * its infimum. The targets are the times. A constant in z changes nothing, so the engine may centre
 * the columns as if there were an intercept.
 */
final class Cox implements Family {
  final RiskSets sets;

  Cox(double[] times, boolean[] events) {
    sets = new RiskSets(times, events);
  }

  @Override
  public String id() {
    return "cox";
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public Shape shape() {
    return Shape.SMOOTH;
  }

  @Override
  public boolean accepts(double target) {
    return target >= 0;
  }

  @Override
  public String targetRule() {
    return "a time of at least 0";
  }

  @Override
  public boolean couplesRows() {
    return true;
  }

  @Override
  public int stratum(Response response, int row) {
    return sets.events[row] ? 1 : 0;
  }

  @Override
  public void requireFoldable(Response response, int[] sizes, int folds) {
    Require.that(
        sizes.length > 1 && sizes[1] > 1,
        "cross-validation needs two events; give a lambda instead");
  }

  @Override
  public double typicalSlope(double loss, double typicalCurvature) {
    return Math.min(1, Math.sqrt(2 * loss));
  }

  @Override
  public double infimum(double[] weights) {
    return Arrays.stream(sets.failures(weights)).map(HostDatafit::timesLog).sum()
        / Arrays.stream(weights).sum();
  }

  @Override
  public InterceptOnlyFit interceptOnly(Response response, Backend host) {
    Require.that(
        Arrays.stream(sets.failures(response.weights)).sum() > 0,
        "the Cox loss needs events, but no row with weight has one");
    try (Workspace memory = new Workspace(host)) {
      return new InterceptOnlyFit(
          0, datafit(response, memory).evaluate(memory.vector(response.rows()), 0));
    }
  }

  @Override
  public CoxDatafit datafit(Response response, Workspace memory) {
    return new CoxDatafit(sets, response, memory);
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.CONCORDANCE, Metric.DEVIANCE_EXPLAINED);
  }

  @Override
  public Optional<Information> information(Response response, double[] z, Backend host) {
    try (Workspace memory = new Workspace(host)) {
      CoxDatafit datafit = datafit(response, memory);
      datafit.evaluate(memory.vector(z), 0);
      return Optional.of(datafit.information());
    }
  }
}
