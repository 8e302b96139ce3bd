package dev.nadir.opencl;

import dev.nadir.kernel.Precision;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** Staging memory as reals of the device's precision, read or written in order. */
final class Reals {
  private final boolean single;
  private final DoubleBuffer doubles;
  private final FloatBuffer floats;

  /** Bulk copies of an array are much faster than a buffer's single accesses. */
  private float[] narrow = {};

  Reals(ByteBuffer bytes, Precision precision) {
    single = precision == Precision.SINGLE;
    doubles = bytes.asDoubleBuffer();
    floats = bytes.asFloatBuffer();
  }

  void put(double[] values, int at, int count) {
    if (!single) {
      doubles.put(values, at, count);
      return;
    }
    float[] rounded = narrow(count);
    for (int i = 0; i < count; i++) {
      rounded[i] = (float) values[at + i];
    }
    floats.put(rounded, 0, count);
  }

  void get(double[] values, int at, int count) {
    if (!single) {
      doubles.get(values, at, count);
      return;
    }
    float[] rounded = narrow(count);
    floats.get(rounded, 0, count);
    for (int i = 0; i < count; i++) {
      values[at + i] = rounded[i];
    }
  }

  private float[] narrow(int count) {
    narrow = narrow.length < count ? new float[count] : narrow;
    return narrow;
  }
}
