package dev.nadir.formula;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.formula.internal.Graph;
import dev.nadir.formula.internal.Guesses;
import dev.nadir.formula.internal.Program;
import dev.nadir.function.VectorFunction;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula whose names are parameters or columns of data, differentiated once. Immutable. */
public final class ColumnModel {
  final Program value;

  /** The derivatives, then the value. */
  final Program jacobian;

  private final List<String> parameters, columns;
  private final Graph graph = new Graph();
  private final int root;

  ColumnModel(Formula formula, List<String> parameters) {
    this.parameters = List.copyOf(parameters);
    columns = formula.names().stream().filter(name -> !parameters.contains(name)).toList();
    root = formula.addTo(graph, Stream.concat(parameters.stream(), columns.stream()).toList());
    int[] nodes = new Derivatives(graph).valueAndGradient(root, parameters.size());
    int[] outputs = Arrays.copyOfRange(nodes, 1, nodes.length + 1);
    outputs[parameters.size()] = root;
    value = new Program(graph, root);
    jacobian = new Program(graph, outputs);
  }

  /** Returns the parameters, in the order of a point. */
  public List<String> parameters() {
    return parameters;
  }

  /** Returns the names of the columns that the formula reads. */
  public List<String> columns() {
    return columns;
  }

  /** Returns the places of some parameters in which, all together, the formula is linear. */
  public int[] linearParameters() {
    BitSet linear = new BitSet();
    for (int j = 0; j < parameters.size(); j++) {
      linear.set(j);
      linear.set(j, graph.isAffine(root, linear));
    }
    return linear.stream().toArray();
  }

  /** Returns roughly how many values an evaluation reads, which guides the choice of backend. */
  public long work(int rows) {
    return (long) rows * jacobian.size();
  }

  /**
   * Returns √weight·(formula − target) as a function of the parameters, for one thread's use. It
   * runs on the backend's host kernels. The arrays are not copied, and must be finite.
   */
  public VectorFunction residuals(
      Backend backend, Map<String, double[]> data, double[] target, double @Nullable [] weights) {
    return new ColumnResiduals(
        this, backend, arrays(data, target), Require.finite("target", target), weights);
  }

  Guesses guesses(double[][] data, double[] target) {
    return new Guesses(graph, root, parameters.size(), data, target);
  }

  private double[][] arrays(Map<String, double[]> data, double[] target) {
    double[][] arrays = new double[columns.size()][];
    for (int c = 0; c < arrays.length; c++) {
      double[] column = data.get(columns.get(c));
      if (column == null) {
        throw new IllegalArgumentException(
            "'"
                + columns.get(c)
                + "' is neither a column "
                + data.keySet()
                + " nor a parameter "
                + parameters);
      }
      Require.sameSize(columns.get(c), column.length, target.length);
      arrays[c] = Require.finite(columns.get(c), column);
    }
    return arrays;
  }
}
