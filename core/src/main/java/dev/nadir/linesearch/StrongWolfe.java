package dev.nadir.linesearch;

/**
 * Extends the step until an interval must hold an acceptable one, then narrows it with cubics
 * (Nocedal and Wright, algorithms 3.5 and 3.6). If rounding closes the interval first, the lowest
 * step with sufficient decrease is returned.
 */
record StrongWolfe(double c1, double c2) implements LineSearch {
  record Sample(double step, double change, double slope) {}

  @Override
  public double search(Line line, double first) {
    double initial = line.slope(0);
    Sample low = new Sample(0, 0, initial);
    Sample high = null;
    double step = first;
    double width = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < LineSearches.MOST_TRIALS; trial++) {
      Sample sample = new Sample(step, line.change(step), line.slope(step));
      boolean decreases = sample.change <= c1 * step * initial;
      if (decreases && Math.abs(sample.slope) <= -c2 * initial) {
        return step;
      }
      if (!decreases || sample.change >= low.change) {
        high = sample;
      } else {
        high = sample.slope * (sample.step - low.step) >= 0 ? low : high;
        low = sample;
      }
      if (high == null) {
        step = Math.min(4 * step, line.longest());
      } else {
        // The cubic is trusted right up to the ends for as long as it shrinks the interval fast.
        double guess = cubicMinimum(low, high);
        double share = (guess - low.step) / (high.step - low.step);
        boolean trusted =
            share > 1e-3 && share < 1 - 1e-3 && Math.abs(high.step - low.step) < width / 2;
        step = trusted ? guess : LineSearches.within(guess, low.step, high.step);
        width = Math.abs(high.step - low.step);
      }
      if (Math.abs(step - low.step) <= 1e-14 * low.step || step < 1e-60 * first) {
        break;
      }
    }
    return low.step;
  }

  /** Returns NaN where the cubic has no minimum, and the lower end if the other is undefined. */
  static double cubicMinimum(Sample a, Sample b) {
    if (!Double.isFinite(b.change)) {
      return a.step;
    }
    double bend = a.slope + b.slope - 3 * (a.change - b.change) / (a.step - b.step);
    double size = Math.max(Math.abs(bend), Math.max(Math.abs(a.slope), Math.abs(b.slope)));
    double discriminant = (bend / size) * (bend / size) - (a.slope / size) * (b.slope / size);
    double root = Math.copySign(size * Math.sqrt(discriminant), b.step - a.step);
    return b.step - (b.step - a.step) * (b.slope + root - bend) / (b.slope - a.slope + 2 * root);
  }
}
