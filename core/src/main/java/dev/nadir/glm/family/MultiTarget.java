package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The sum of the squared losses of several targets. An offset applies to each. */
final class MultiTarget implements MultiFamily {
  /** By output. */
  final double[][] targets;

  private final List<String> names;

  MultiTarget(List<String> names, double[][] targets) {
    this.names = names;
    this.targets = targets;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public String id() {
    return "squared";
  }

  @Override
  public Link link() {
    return Link.IDENTITY;
  }

  @Override
  public Shape shape() {
    return Shape.QUADRATIC;
  }

  @Override
  public boolean accepts(double target) {
    return true;
  }

  @Override
  public String targetRule() {
    return "finite";
  }

  @Override
  public double curvatureBound() {
    return 1;
  }

  @Override
  public InterceptOnlyFit interceptOnly(Response response, Backend host) {
    try (Workspace memory = new Workspace(host)) {
      double loss =
          datafit(response, memory).evaluate(memory.vector(outputs() * response.rows()), 0);
      Require.that(Double.isFinite(loss), "a target is too large to square; rescale it");
      return new InterceptOnlyFit(0, loss);
    }
  }

  @Override
  public Profiled datafit(Response response, Workspace memory) {
    return new Squares(response, memory);
  }

  private final class Squares extends HostDatafit implements Profiled, RowBlocks {
    private final Response response;

    /** Each target less the offsets and its mean, so that a large mean costs no digits. */
    private final Response[] centred = new Response[outputs()];

    private final double[] intercepts = new double[outputs()];
    private double loss;

    Squares(Response response, Workspace memory) {
      super(response.weightsFor(outputs()), memory);
      this.response = response;
      for (int a = 0; a < centred.length; a++) {
        Response own =
            new Response(targets[a], response.weights, response.offsets, response.hasIntercept)
                .translated(0);
        centred[a] = own.translated(response.hasIntercept ? own.meanTarget() : 0);
      }
    }

    @Override
    double evaluate(double[] products, double[] out) {
      double[] weights = response.weights;
      loss = 0;
      for (int a = 0, at = 0; a < centred.length; a++, at += weights.length) {
        double[] misses =
            Dense.plus(
                centred[a].targets, -1, Arrays.copyOfRange(products, at, at + weights.length));
        intercepts[a] = centred[a].shift;
        // The second round removes what rounding left of a large mean.
        for (int round = 0; round < 2 && response.hasIntercept; round++) {
          double mean = Dense.dot(weights, misses);
          intercepts[a] += mean;
          for (int i = 0; i < misses.length; i++) {
            misses[i] -= mean;
          }
        }
        for (int i = 0; i < misses.length; i++) {
          out[at + i] = weights[i] * misses[i];
          loss += out[at + i] * misses[i] / 2;
        }
      }
      return loss;
    }

    @Override
    public void curvatures(Vector out) {
      out.copyFrom(weights());
    }

    @Override
    public Optional<Coupling> coupling() {
      return Optional.of(
          new InterceptElimination(this, Dense.identity(outputs(), 1), response.hasIntercept));
    }

    @Override
    public double[] block(int a, int b) {
      return a == b ? response.weights : new double[0];
    }

    @Override
    public void weigh(double[][] change) {
      Arrays.setAll(change, a -> Dense.each(change[a], response.weights));
    }

    @Override
    public LossDual dual(double explained) {
      return QuadraticDual.of(loss, 0, explained);
    }

    @Override
    public double[] intercepts() {
      return intercepts.clone();
    }
  }
}
