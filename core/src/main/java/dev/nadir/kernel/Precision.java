package dev.nadir.kernel;

/** The width in which a backend stores matrices and forms their products. */
public enum Precision {
  /** 32 bits. CPU backends keep their vectors in 64 bits; devices narrow them too. */
  SINGLE(0x1p-24),
  /** 64 bits. */
  DOUBLE(0x1p-53);

  private final double roundoff;

  Precision(double roundoff) {
    this.roundoff = roundoff;
  }

  /** Returns the largest relative error of one rounding. */
  public double roundoff() {
    return roundoff;
  }
}
