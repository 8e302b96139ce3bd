package dev.nadir.cli.shell;

import dev.nadir.cli.report.Chart;
import dev.nadir.cli.report.Printout;
import dev.nadir.solve.Listener;
import dev.nadir.solve.Progress;
import java.util.Arrays;

/** Follows a solve for the progress bar, the convergence chart and Ctrl-C. */
final class SolveMonitor implements Listener {
  private static final int MAX_SAMPLES = 2048;

  /** Fewer points show no rate of convergence. */
  private static final int MIN_CHART_POINTS = 3;

  private final ProgressBar bar = new ProgressBar(System.err, ProgressBar.onTerminal());
  private final double[] steps = new double[MAX_SAMPLES];
  private final double[] measures = new double[MAX_SAMPLES];
  private int samples;
  private long seen;
  private long stride;

  void begin() {
    samples = 0;
    seen = 0;
    stride = 1;
    Interrupt.solveBegan();
    bar.begin();
  }

  void end() {
    bar.clear();
  }

  @Override
  public boolean onIteration(Progress progress) {
    // The many short solves of a path make no curve worth drawing.
    if (Double.isNaN(progress.fractionDone())) {
      sample(progress.optimality());
    }
    bar.show(progress);
    return !Interrupt.requested();
  }

  /** Keeps an evenly spaced sample of any length of run in bounded memory. */
  private void sample(double measure) {
    if (samples == MAX_SAMPLES) {
      samples /= 2;
      stride *= 2;
      for (int i = 0; i < samples; i++) {
        steps[i] = steps[2 * i];
        measures[i] = measures[2 * i];
      }
    }
    if (seen % stride == 0) {
      steps[samples] = (double) seen;
      measures[samples++] = measure;
    }
    seen++;
  }

  void addChart(Printout printout, String measure) {
    int drawable = 0;
    for (int i = 0; i < samples; i++) {
      drawable += measures[i] > 0 && Double.isFinite(measures[i]) ? 1 : 0;
    }
    if (drawable < MIN_CHART_POINTS) {
      return;
    }
    double[] x = Arrays.copyOf(steps, samples);
    double[] y = Arrays.copyOf(measures, samples);
    printout.chart(() -> new Chart("Convergence", "step", measure).logY().line(measure, x, y));
  }
}
