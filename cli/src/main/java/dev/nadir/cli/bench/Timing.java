package dev.nadir.cli.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The seconds of repeated calls, in order; at least two. */
record Timing(List<Double> calls) {
  /** The last third of the calls must beat the others by this factor to show a trend. */
  private static final double TREND = 1.15;

  /** Makes at least so many calls, and goes on for so many seconds after the first. */
  static Timing of(Runnable call, int least, double seconds) {
    List<Double> calls = new ArrayList<>();
    for (double spent = 0; calls.size() < least || spent < seconds; ) {
      long start = System.nanoTime();
      call.run();
      double time = (System.nanoTime() - start) / 1e9;
      spent += calls.isEmpty() ? 0 : time;
      calls.add(time);
    }
    return new Timing(calls);
  }

  double first() {
    return calls.get(0);
  }

  /** Returns the shortest, which leaves out compilation and other programs. */
  double fastest() {
    return Collections.min(calls);
  }

  /** Returns whether the calls were still getting faster at the end. */
  boolean isWarmingUp() {
    return Collections.min(calls.subList(0, 2 * calls.size() / 3)) > TREND * fastest();
  }
}
