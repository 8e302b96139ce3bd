/** Nadir's Vector API backend. */
@org.jspecify.annotations.NullMarked
module dev.nadir.simd {
  requires dev.nadir.core;
  requires jdk.management;
  requires static jdk.incubator.vector;

  provides dev.nadir.kernel.BackendProvider with
      dev.nadir.simd.SimdProvider;
}
