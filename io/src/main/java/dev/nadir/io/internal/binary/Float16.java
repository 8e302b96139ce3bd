package dev.nadir.io.internal.binary;

/** IEEE 754 half precision, which Java 17 lacks. */
public final class Float16 {
  private Float16() {}

  public static double toDouble(short bits) {
    int exponent = (bits >> 10) & 0x1f, fraction = bits & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}
