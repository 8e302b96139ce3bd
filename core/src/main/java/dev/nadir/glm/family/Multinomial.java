package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Workspace;
import dev.nadir.metrics.Metric;
import java.util.List;

/**
 * Multinomial logistic regression: minus the logarithm of the softmax of the right class, whose
 * number is the target.
 */
final class Multinomial implements MultiFamily {
  /** A class needs a row for each fold, up to this many. */
  private static final int MAX_ROWS_NEEDED = 5;

  private final List<String> classes;

  Multinomial(List<String> classes) {
    Require.that(
        classes.size() > 1,
        "the multinomial loss needs two classes or more, but the rows hold a single class");
    this.classes = classes;
  }

  @Override
  public List<String> names() {
    return classes;
  }

  @Override
  public String id() {
    return "multinomial";
  }

  @Override
  public Link link() {
    return Link.SOFTMAX;
  }

  @Override
  public Shape shape() {
    return Shape.SMOOTH;
  }

  @Override
  public boolean accepts(double target) {
    return target == Math.rint(target) && target >= 0 && target < outputs();
  }

  @Override
  public String targetRule() {
    return "the number of a class";
  }

  @Override
  public boolean hasClasses() {
    return true;
  }

  @Override
  public int stratum(Response response, int row) {
    return (int) response.targets[row];
  }

  @Override
  public void requireFoldable(Response response, int[] sizes, int folds) {
    for (int a = 0; a < sizes.length; a++) {
      Require.that(
          sizes[a] >= Math.min(folds, MAX_ROWS_NEEDED),
          "class '"
              + classes.get(a)
              + "' has "
              + sizes[a]
              + " row(s), too few for "
              + folds
              + " folds; merge or drop it, or give "
              + (sizes[a] > 1 ? "fewer folds or " : "")
              + "a lambda");
    }
  }

  @Override
  public InterceptOnlyFit interceptOnly(Response response, Backend host) {
    double[] shares = SoftmaxDatafit.shares(response, outputs());
    double entropy = 0;
    for (int a = 0; a < shares.length; a++) {
      Require.that(shares[a] > 0, "class '" + classes.get(a) + "' has no row with weight");
      entropy -= HostDatafit.timesLog(shares[a]);
    }
    return new InterceptOnlyFit(0, response.hasIntercept ? entropy : Math.log(outputs()));
  }

  @Override
  public Profiled datafit(Response response, Workspace memory) {
    return new SoftmaxDatafit(response, outputs(), memory);
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.ACCURACY, Metric.LOG_LOSS, Metric.AUC);
  }
}
