package dev.nadir.cli.data;

import java.util.Arrays;

/** A growing list of numbers. */
final class Doubles {
  double[] values = new double[16];
  int size;

  void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, (int) Math.min(Integer.MAX_VALUE - 8, size + size / 2L));
    }
    values[size++] = value;
  }

  double[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
