package dev.nadir.simd;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.internal.CpuBackend;

/** Puts the vector kernels behind the backend interface. */
final class SimdBackend {
  private SimdBackend() {}

  static Backend open(BackendOptions options) {
    String description =
        "Vector API, "
            + Lanes.SPECIES.vectorBitSize()
            + "-bit vectors, "
            + (Lanes.HAS_FMA
                ? "fused multiply-add"
                : "separate multiply and add (no hardware FMA)");
    return new CpuBackend("simd", description, new ProductKernels(), options);
  }
}
