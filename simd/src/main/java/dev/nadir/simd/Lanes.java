package dev.nadir.simd;

import dev.nadir.kernel.internal.VmFlags;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector width, and the guarded multiply-add. Vectors cross no other call: one that is not
 * inlined puts them on the heap.
 */
final class Lanes {
  /** The property lets tests force a width. */
  private static final int BITS =
      Integer.getInteger("nadir.simd.bits", DoubleVector.SPECIES_PREFERRED.vectorBitSize());

  /**
   * At full width this is the class that netlib's BLAS uses, and so Spark. With two classes in one
   * JVM, C2 keeps the Gram kernel's vectors on the heap, which makes it ten times slower.
   */
  static final VectorSpecies<Double> SPECIES =
      BITS == DoubleVector.SPECIES_MAX.vectorBitSize()
          ? DoubleVector.SPECIES_MAX
          : VectorSpecies.of(double.class, VectorShape.forBitSize(BITS));

  static final int WIDTH = SPECIES.length();
  static final boolean HAS_FMA = VmFlags.get("UseFMA").equals("true");

  private Lanes() {}

  /** Returns how many of n entries fill whole vectors. */
  static int whole(int n) {
    return n & -WIDTH;
  }

  /** Returns a·b + c. Without hardware support a fused one is hundreds of times slower. */
  static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return HAS_FMA ? a.fma(b, c) : a.mul(b).add(c);
  }
}
