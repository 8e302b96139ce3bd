package dev.nadir.function;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.function.BiFunction;

/** A penalty written once, in kernels. Its array methods run them on the scalar backend. */
record KernelPenalty(BiFunction<Workspace, Integer, OnBackend> kernels) implements Penalty {
  @Override
  public OnBackend on(Workspace workspace, int dimension) {
    return kernels.apply(workspace, dimension);
  }

  @Override
  public double value(double[] x) {
    try (Backend host = Backends.open("scalar");
        Workspace workspace = new Workspace(host)) {
      Scalar value = workspace.scalar();
      on(workspace, x.length).value(workspace.vector(x), value);
      return value.get();
    }
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    try (Backend host = Backends.open("scalar");
        Workspace workspace = new Workspace(host)) {
      Vector point = workspace.vector(v);
      on(workspace, v.length).prox(point, step, point);
      System.arraycopy(point.read(), 0, out, 0, v.length);
    }
  }
}
