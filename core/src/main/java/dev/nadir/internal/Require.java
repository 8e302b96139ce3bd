package dev.nadir.internal;

/** Argument checks whose messages give the name, the rule and the value. NaN fails them all. */
public final class Require {
  private static final long MAX_HEAP = Runtime.getRuntime().maxMemory();

  private Require() {}

  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  public static double finite(String name, double value) {
    return check(Double.isFinite(value), name, "be finite", value);
  }

  public static double[] finite(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw broken(name + "[" + i + "]", "be finite", values[i]);
      }
    }
    return values;
  }

  public static double positive(String name, double value) {
    return check(value > 0 && Double.isFinite(value), name, "be positive and finite", value);
  }

  public static double nonNegative(String name, double value) {
    return check(value >= 0 && Double.isFinite(value), name, "be finite and at least 0", value);
  }

  public static double between(String name, double value, double least, double most) {
    if (value >= least && value <= most) {
      return value;
    }
    throw broken(name, "be from " + least + " to " + most, value);
  }

  public static int between(String name, int value, int least, int most) {
    if (value >= least && value <= most) {
      return value;
    }
    throw broken(name, "be from " + least + " to " + most, value);
  }

  public static double strictlyBetween(String name, double value, double lower, double upper) {
    if (value > lower && value < upper) {
      return value;
    }
    throw broken(name, "be above " + lower + " and below " + upper, value);
  }

  public static int atLeast(String name, int value, int least) {
    if (value >= least) {
      return value;
    }
    throw broken(name, "be at least " + least, value);
  }

  public static void sameSize(String name, int size, int expected) {
    if (size != expected) {
      throw new IllegalArgumentException(
          name + " must have " + expected + " entries, but has " + size);
    }
  }

  private static double check(boolean holds, String name, String rule, double value) {
    if (holds) {
      return value;
    }
    throw broken(name, rule, value);
  }

  private static IllegalArgumentException broken(String name, String rule, Number value) {
    return new IllegalArgumentException(name + " must " + rule + ", but is " + value);
  }

  /** Refuses work whose memory the heap cannot hold, before it is taken. */
  public static void heap(double bytes, String what) {
    if (bytes > MAX_HEAP) {
      throw new IllegalArgumentException(
          what
              + " needs "
              + (long) (bytes / 1e6)
              + " MB or more, but the heap is limited to "
              + MAX_HEAP / 1_000_000
              + " MB");
    }
  }
}
