package dev.nadir.io.internal;

import java.util.Arrays;

/** A growing list of numbers. */
public final class DoubleList {
  public double[] values = new double[16];
  public int size;

  public void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, grown(size));
    }
    values[size++] = value;
  }

  public static int grown(int capacity) {
    return (int) Math.min(Integer.MAX_VALUE - 8, capacity + capacity / 2L);
  }

  public double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
