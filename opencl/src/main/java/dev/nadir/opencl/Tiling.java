package dev.nadir.opencl;

/**
 * The program for matrix-matrix products, and the size of its tiles.
 *
 * @param few whether the left vectors are so few that a narrow tile wastes less
 * @param lanes the reals in a CPU's vector register
 * @param manyRegisters whether the CPU has 32 of those, and not 16
 */
record Tiling(boolean gpuShape, boolean few, int lanes, boolean manyRegisters)
    implements Kernels.Source {
  private static final String GPU = Programs.resource("tiles-gpu.cl"),
      CPU = Programs.resource("tiles-cpu.cl");

  /** The vectors that a narrow tile holds in a full group of a GPU. */
  private static final int FEW_ON_GPU = 16;

  /** A CPU's task takes so many right columns, which repays packing its band. */
  private static final int CPU_RIGHT = 512;

  private static final int AVX_512_BYTES = 64;

  static Tiling of(Queue queue, int leftVectors) {
    int bytes = queue.device.vectorBytes();
    int lanes = Integer.highestOneBit(Math.max(2, Math.min(16, bytes / queue.realBytes)));
    boolean few = leftVectors <= (queue.gpuShape ? FEW_ON_GPU : lanes);
    return new Tiling(queue.gpuShape, few, lanes, bytes >= AVX_512_BYTES);
  }

  /**
   * A GPU's items form a square or nearly one, and each holds 4 × 4 sums; for few, 4 × 1 or more.
   */
  int right(int group) {
    return gpuShape ? 4 << ((Integer.numberOfTrailingZeros(group) + 1) / 2) : CPU_RIGHT;
  }

  int left(int group) {
    if (gpuShape) {
      int whole = 16 * group / right(group);
      return few ? Math.min(FEW_ON_GPU, whole) : whole;
    }
    return few ? lanes : lanes * (manyRegisters ? 4 : 2);
  }

  @Override
  public String text(int group) {
    return Kernels.define("LEFT", left(group))
        + Kernels.define("RIGHT", right(group))
        + (gpuShape ? GPU : Kernels.define("LANES", lanes) + CPU);
  }
}
