package dev.nadir.cli.denoise;

import dev.nadir.cli.data.ColumnFlags;
import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.report.Chart;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.Destination;
import dev.nadir.cli.shell.SolveFlags;
import dev.nadir.internal.Require;
import dev.nadir.io.Dataset;
import dev.nadir.solve.Result;
import dev.nadir.sparse.Denoising;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Smooths one column of a file. */
@Command(
    name = "denoise",
    description = "Smooth a column: total variation, trend filtering or quadratic.",
    footer = {
      "%nExamples:",
      "  nadir denoise signal.csv --target level --lambda 0.01 --output smooth.csv",
      "  nadir denoise signal.csv --method trend --lambda 0.1 --report trend.html"
    })
public final class DenoiseCommand implements Callable<Integer> {
  /** In the order of {@link #IDS}. */
  enum Kind {
    TV,
    TREND,
    QUADRATIC
  }

  public static final List<String> IDS =
      List.of("tv-denoising", "trend-filtering", "rls-denoising");

  private static final int MAX_PRINTED = 1000;

  @Mixin private final ColumnFlags data = new ColumnFlags();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "tv for flat pieces (default), trend for straight ones, or quadratic.")
  private @Nullable Kind method;

  @Option(
      names = "--lambda",
      paramLabel = "X",
      required = true,
      description = "How hard to smooth.")
  private double lambda;

  @Option(
      names = "--order",
      paramLabel = "K",
      description = "The order of the differences, 1 to 4 (default: 2 for trend, else 1).")
  private @Nullable Integer order;

  @Mixin private final Destination output = new Destination();
  @Mixin private final SolveFlags solve = new SolveFlags();

  @Override
  public Integer call() {
    Denoising denoising = solve.configure(choose());
    Dataset dataset =
        solve.read(() -> ColumnFlags.readOneTarget(data.file().numericFeatures(name -> false)));
    Require.that(dataset.weights() == null, "denoise takes no --weights");
    double[] signal = dataset.target();
    Result result = solve.solve(() -> denoising.denoise(signal));
    double[] smooth = result.point();
    boolean written = output.file() != null && output.writeText(csv(signal, smooth));
    return solve.finish(
        result,
        out -> print(dataset, smooth, written, out.measure("gap", result.summary().optimality())));
  }

  private static Destination.Text csv(double[] signal, double[] smooth) {
    return text -> {
      text.write("signal,smoothed\n");
      for (int i = 0; i < signal.length; i++) {
        text.write(signal[i] + "," + smooth[i] + "\n");
      }
    };
  }

  private Denoising choose() {
    int asked = IDS.indexOf(solve.solver(IDS));
    List<Kind> kinds = List.of(Kind.values());
    Kind kind = method != null ? method : kinds.get(Math.max(0, asked));
    Require.that(asked < 0 || kinds.get(asked) == kind, "--solver and --method disagree");
    Require.nonNegative("--lambda", lambda);
    int differences =
        Require.between("--order", order != null ? order : kind == Kind.TREND ? 2 : 1, 1, 4);
    Require.that(
        kind == Kind.QUADRATIC || (kind == Kind.TV) == (differences == 1),
        "--order is 1 for tv, and 2 to 4 for --method trend");
    return kind == Kind.QUADRATIC
        ? Denoising.quadratic(lambda, differences)
        : Denoising.trend(lambda, differences);
  }

  /** Values that could not be written to their file are printed, however many they are. */
  private void print(Dataset dataset, double[] smooth, boolean written, Printout out) {
    double[] signal = dataset.target();
    out.fact("lambda", lambda).json("values", smooth);
    FlagWording.notes(dataset).forEach(out::note);
    if (output.file() == null && signal.length > MAX_PRINTED) {
      out.text("values", signal.length + "; get them with --output or --json");
    } else if (!written) {
      out.table(
          () -> {
            Table table = new Table("row", "signal", "smoothed");
            for (int i = 0; i < signal.length; i++) {
              table.row(i + 1, signal[i], smooth[i]);
            }
            return table;
          });
    }
    out.chart(
        () -> {
          double[] rows = IntStream.rangeClosed(1, signal.length).asDoubleStream().toArray();
          return new Chart("Signal", "row", dataset.targetName())
              .points("data", rows, signal)
              .line("smoothed", rows, smooth);
        });
  }
}
