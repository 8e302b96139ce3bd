package dev.nadir.formula;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.formula.internal.Graph;
import dev.nadir.formula.internal.Program;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.internal.Indices;
import dev.nadir.internal.Once;
import dev.nadir.internal.Require;
import dev.nadir.internal.SparseHessian;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.BiFunction;

/** A formula of the variables that it reads, in order. Safe to call from any thread. */
final class FormulaFunction implements TwiceSmooth, SparseHessian.Source {
  private final int dimension;
  private final Program value;
  private final Once<Program> gradient, hessianProduct;
  private final Once<Optional<SparseHessian>> sparseHessian;

  FormulaFunction(Program value, int dimension) {
    this.dimension = dimension;
    this.value = value;
    gradient =
        derived(
            (graph, root) ->
                new Program(graph, new Derivatives(graph).valueAndGradient(root, dimension)));
    hessianProduct =
        derived(
            (graph, root) ->
                new Program(graph, new Derivatives(graph).hessianProduct(root, dimension)));
    sparseHessian = derived((graph, root) -> new Derivatives(graph).sparseHessian(root, dimension));
  }

  /** Each derivative has a graph of its own, which is dropped once it is compiled. */
  private <T> Once<T> derived(BiFunction<Graph, Integer, T> derive) {
    return new Once<>(
        () -> {
          Graph graph = new Graph();
          return derive.apply(graph, graph.include(value, Indices.upTo(dimension)));
        });
  }

  boolean isAffine() {
    Graph graph = new Graph();
    return graph.isAffine(graph.include(value, Indices.upTo(dimension)), value.variables());
  }

  @Override
  public Optional<SparseHessian> sparseHessian() {
    return sparseHessian.get();
  }

  @Override
  public double value(double[] x) {
    return value.run(checked(x))[0];
  }

  @Override
  public double evaluate(double[] x, double[] slope) {
    double[] results = gradient.get().run(checked(x));
    System.arraycopy(results, 1, slope, 0, dimension);
    return results[0];
  }

  @Override
  public void hessianTimes(double[] x, double[] v, double[] out) {
    double[] both = Arrays.copyOf(checked(x), 2 * dimension);
    System.arraycopy(v, 0, both, dimension, dimension);
    System.arraycopy(hessianProduct.get().run(both), 0, out, 0, dimension);
  }

  @Override
  public void hessian(double[] x, double[][] hessian) {
    BitSet used = hessianProduct.get().variables();
    double[] unit = new double[dimension];
    for (int j = 0; j < dimension; j++) {
      Arrays.fill(hessian[j], 0);
      if (used.get(dimension + j)) {
        unit[j] = 1;
        hessianTimes(x, unit, hessian[j]);
        unit[j] = 0;
      }
    }
  }

  private double[] checked(double[] x) {
    Require.sameSize("the point", x.length, dimension);
    return x;
  }
}
