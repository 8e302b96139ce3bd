package dev.nadir.cli.bench;

import dev.nadir.cli.bench.Workload.Kernel;
import dev.nadir.cli.report.Chart;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.BackendFlags;
import dev.nadir.cli.shell.OutputFlags;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times the kernels and whole fits on the user's hardware. */
@Command(
    name = "bench",
    description =
        "Time kernels and whole fits on every backend and device, or on the one named, beside scalar.",
    footer = {
      "%nExamples:",
      "  nadir bench",
      "  nadir bench --backend opencl --precision single --json"
    })
public final class BenchCommand implements Callable<Integer> {
  private static final int MAX_MEGABYTES = 1 << 20;
  private static final int DOUBLES_PER_MEGABYTE = 1 << 17;

  /** The fits have this fraction of the matrix's entries, but not fewer than these. */
  private static final int FIT_ONE_IN = 8, MIN_FIT_ENTRIES = 1 << 14;

  /**
   * The disagreement that rounding explains in double and in single, and that two fits' gaps do.
   */
  private static final double DOUBLE_ROUNDING = 1e-9, SINGLE_ROUNDING = 1e-3, TWO_GAPS = 2e-6;

  /** Besides the matrix, auto's choice is shown for so many megabytes. */
  private static final int SMALL = 1, LARGE = 2048;

  @Option(
      names = "--megabytes",
      paramLabel = "N",
      description = "The matrix's size in double precision (default 256).")
  private int megabytes = 256;

  @Option(
      names = "--seconds",
      paramLabel = "X",
      description = "The time per kernel or fit, and backend (default 2).")
  private double seconds = 2;

  @Mixin private final BackendFlags backend = new BackendFlags();
  @Mixin private final OutputFlags output = new OutputFlags();

  private final Comparison.Baseline scalar = new Comparison.Baseline();
  private final List<Map<String, Object>> results = new ArrayList<>(), fits = new ArrayList<>();
  private final Printout printout = new Printout();
  private final Table table =
      new Table(
          "kernel or fit",
          "backend",
          "cold ms",
          "ms",
          "GB/s",
          "% of bandwidth",
          "speed-up",
          "disagreement",
          "flags");
  private final Chart chart = new Chart("Speed-up over scalar", "kernel", "speed-up");
  private double bandwidth;

  @Override
  public Integer call() {
    Require.between("--megabytes", megabytes, 1, MAX_MEGABYTES);
    Require.nonNegative("--seconds", seconds);
    // However short the timing, simd's figures must be those of its vector code.
    System.setProperty("nadir.simd.pinned", "true");
    BackendOptions options = backend.options();
    boolean all = backend.name().equals(Backends.AUTO);
    if (!all) {
      Backends.open(backend.name(), options).close();
    }
    bandwidth = measureBandwidth(options);
    DenseMatrix data = Workload.matrix(megabytes * (DOUBLES_PER_MEGABYTE / Workload.COLUMNS));
    SparseMatrix sparse = Workload.sparse(data.rows());
    printout
        .fact("rows", data.rows())
        .fact("columns", data.columns())
        .fact("threads", options.threads());
    printout
        .json("bandwidth", bandwidth)
        .text("bandwidth", Printout.number(bandwidth, 3) + " GB/s, reading host memory");
    for (BackendProvider provider : Backends.providers()) {
      if (all) {
        measureEveryDevice(provider, options, data, sparse);
      } else if (provider.name().equals("scalar") || provider.name().equals(backend.name())) {
        measure(provider.name(), provider, options, data, sparse);
      }
    }
    showChoices(options);
    output.print(
        printout.json("results", results).json("fits", fits).table(() -> table).chart(() -> chart));
    return 0;
  }

  private double measureBandwidth(BackendOptions options) {
    try (Backend cpu = Backends.open(Backends.AUTO, options);
        Vector u = cpu.vector(megabytes * (DOUBLES_PER_MEGABYTE / 2));
        Vector v = cpu.vector(u.size())) {
      u.fill(1);
      v.fill(1);
      return 16e-9 * u.size() / Timing.of(() -> u.dot(v), 2, seconds).fastest();
    }
  }

  private void measureEveryDevice(
      BackendProvider provider, BackendOptions options, DenseMatrix data, SparseMatrix sparse) {
    try {
      int devices = provider.devices().size();
      if (devices == 0) {
        measure(provider.name(), provider, options, data, sparse);
      }
      provider.warnings().forEach(warning -> printout.note(provider.name() + ": " + warning));
      for (int number = 0; number < devices; number++) {
        String label = provider.name() + " " + number;
        try {
          measure(label, provider, options.device(Integer.toString(number)), data, sparse);
        } catch (BackendException e) {
          printout.note(label + " is left out: " + e.getMessage());
        }
      }
    } catch (BackendException e) {
      printout.note(provider.name() + " is left out: " + e.getMessage());
    }
  }

  private void measure(
      String label,
      BackendProvider provider,
      BackendOptions options,
      DenseMatrix data,
      SparseMatrix sparse) {
    String description;
    try (Backend opened = provider.open(options);
        Workspace memory = new Workspace(opened)) {
      description = opened.description();
      printout.text(label, description);
      List<Kernel> kernels = Workload.on(memory, data, sparse);
      Vector barrier = memory.vector(1);
      double[] speedUps = new double[kernels.size()];
      for (int k = 0; k < speedUps.length; k++) {
        Kernel kernel = kernels.get(k);
        // Reading anything waits for all that a device was given before.
        Runnable call =
            () -> {
              kernel.run().run();
              barrier.read();
            };
        speedUps[k] = record(label, opened, kernel, Timing.of(call, 2, seconds));
      }
      chart.bars(label, kernels.stream().map(Kernel::name).toList(), speedUps);
    }
    for (WholeFit fit : WholeFit.values()) {
      try {
        measure(fit, label, provider.name(), description, options);
      } catch (BackendException e) {
        printout.note("the " + fit.title + " on " + label + " is left out: " + e.getMessage());
      }
    }
  }

  /** Returns the speed-up. */
  private double record(String label, Backend opened, Kernel kernel, Timing timing) {
    double allowed = opened.precision() == Precision.SINGLE ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
    Comparison comparison = scalar.compare(kernel.name(), timing, kernel.result().get(), allowed);
    double rate = 1e-9 * kernel.bytes() / timing.fastest();
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("kernel", kernel.name());
    result.put("backend", opened.name());
    result.put("device", opened.description());
    result.put("seconds", timing.fastest());
    result.put("gigabytesPerSecond", rate);
    result.put("bandwidthShare", rate / bandwidth);
    comparison.addTo(result);
    results.add(result);
    show(
        kernel.name(),
        label,
        "",
        timing,
        Printout.number(rate, 3),
        Long.toString(Math.round(100 * rate / bandwidth)),
        comparison);
    return comparison.speedUp();
  }

  private void measure(
      WholeFit fit, String label, String name, String description, BackendOptions options) {
    long entries = Math.max(MIN_FIT_ENTRIES, (long) megabytes * DOUBLES_PER_MEGABYTE / FIT_ONE_IN);
    WholeFit.Outcome outcome = fit.time(name, options, entries, seconds);
    Timing timing = outcome.timing();
    Comparison comparison = scalar.compare(fit.title, timing, outcome.objectives(), TWO_GAPS);
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("fit", fit.title);
    result.put("rows", fit.rows(entries));
    result.put("columns", fit.columns(entries));
    result.put("backend", name);
    result.put("device", description);
    result.put("coldSeconds", timing.first());
    result.put("seconds", timing.fastest());
    comparison.addTo(result);
    fits.add(result);
    show(fit.title, label, Printout.number(1e3 * timing.first(), 3), timing, "", "", comparison);
  }

  private void show(
      String task,
      String label,
      String cold,
      Timing timing,
      String rate,
      String share,
      Comparison comparison) {
    table.row(
        task,
        label,
        cold,
        Printout.number(1e3 * timing.fastest(), 3),
        rate,
        share,
        Printout.number(comparison.speedUp(), 3),
        Printout.number(comparison.disagreement(), 2),
        comparison.flags());
    if (comparison.disagrees()) {
      printout.note(
          label + " disagrees with scalar on " + task + " by more than rounding explains");
    }
  }

  private void showChoices(BackendOptions options) {
    List<Map<String, Object>> choices = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (int size : new TreeSet<>(List.of(SMALL, megabytes, LARGE))) {
      try (Backend chosen =
          Backends.open(Backends.AUTO, options, (long) size * DOUBLES_PER_MEGABYTE)) {
        choices.add(new TreeMap<>(Map.of("megabytes", size, "backend", chosen.name())));
        words.add(chosen.name() + " for " + size + " MB");
      }
    }
    printout.json("auto", choices).text("auto takes", String.join(", ", words));
  }
}
