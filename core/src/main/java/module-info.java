/** Nadir's kernel interface, scalar backend, solvers and models. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules that internals are exported to are built after this one.
module dev.nadir.core {
  requires transitive org.jspecify;
  requires static jdk.management;
  requires com.fasterxml.jackson.core;
  requires ejml.core;
  requires ejml.ddense;
  requires ojalgo;

  exports dev.nadir.constrained;
  exports dev.nadir.firstorder;
  exports dev.nadir.leastsquares;
  exports dev.nadir.linesearch;
  exports dev.nadir.secondorder;
  exports dev.nadir.sparse;
  exports dev.nadir.stochastic;
  exports dev.nadir.formula;
  exports dev.nadir.function;
  exports dev.nadir.kernel;
  exports dev.nadir.metrics;
  exports dev.nadir.model;
  exports dev.nadir.solve;
  exports dev.nadir.kernel.internal to
      dev.nadir.simd,
      dev.nadir.opencl;
  exports dev.nadir.internal to
      dev.nadir.io,
      dev.nadir.simd,
      dev.nadir.opencl,
      dev.nadir.spark;
  exports dev.nadir.glm to
      dev.nadir.spark;
  exports dev.nadir.glm.family to
      dev.nadir.io,
      dev.nadir.spark;
  exports dev.nadir.glm.penalty to
      dev.nadir.spark;

  uses dev.nadir.kernel.BackendProvider;
}
