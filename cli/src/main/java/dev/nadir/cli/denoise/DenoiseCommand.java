package dev.nadir.cli.denoise;

import dev.nadir.cli.data.ColumnFlags;
import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Destination;
import dev.nadir.cli.shell.SolveFlags;
import dev.nadir.internal.Require;
import dev.nadir.io.DataFile;
import dev.nadir.io.Dataset;
import dev.nadir.solve.Result;
import dev.nadir.sparse.Denoising;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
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
      "  nadir denoise signal.csv --target level --keep date --output smooth.csv",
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
  private static final String AUTO = "auto";

  @Mixin private final ColumnFlags data = new ColumnFlags();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "tv for flat pieces (default), trend for straight ones, or quadratic.")
  private @Nullable Kind method;

  @Option(
      names = "--lambda",
      paramLabel = "X",
      description = "How hard to smooth; auto (default) chooses by generalised cross-validation.")
  private String strength = AUTO;

  @Option(
      names = "--order",
      paramLabel = "K",
      description = "The order of the differences, 1 to 4 (default: 2 for trend, else 1).")
  private @Nullable Integer order;

  @Option(
      names = "--keep",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to copy to the output, such as a date.")
  private List<String> kept = new ArrayList<>();

  @Mixin private final Destination output = new Destination();
  @Mixin private final SolveFlags solve = new SolveFlags();

  /** As given, or as chosen once the search has run. */
  private double lambda;

  @Override
  public Integer call() {
    Denoising denoising = solve.configure(choose());
    DataFile file = data.file().numericFeatures(name -> false).keep(kept.toArray(String[]::new));
    Dataset dataset = solve.read(() -> ColumnFlags.readOneTarget(file));
    Require.that(
        output.file() == null
            || Collections.disjoint(dataset.kept().keySet(), List.of("signal", "smoothed")),
        "the output has its own columns named signal and smoothed; rename the one in --keep");
    Require.that(dataset.weights() == null, "denoise takes no --weights");
    double[] signal = dataset.target();
    Result result =
        solve.solve(
            () ->
                isAuto()
                    ? denoising.denoiseByGcv(signal, chosen -> lambda = chosen)
                    : denoising.denoise(signal));
    SmoothedSignal smoothed = new SmoothedSignal(dataset, result.point());
    boolean written = output.file() != null && output.writeText(smoothed::writeCsv);
    return solve.finish(result, out -> print(dataset, result, smoothed, written, out));
  }

  private boolean isAuto() {
    return strength.equalsIgnoreCase(AUTO);
  }

  private double givenLambda() {
    try {
      return Require.nonNegative("--lambda", Double.parseDouble(strength));
    } catch (NumberFormatException e) {
      throw new BadInput("--lambda must be a number or auto, but is '" + strength + "'", e);
    }
  }

  private Denoising choose() {
    int asked = IDS.indexOf(solve.solver(IDS));
    List<Kind> kinds = List.of(Kind.values());
    Kind kind = method != null ? method : kinds.get(Math.max(0, asked));
    Require.that(asked < 0 || kinds.get(asked) == kind, "--solver and --method disagree");
    lambda = isAuto() ? 0 : givenLambda();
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
  private void print(
      Dataset dataset, Result result, SmoothedSignal smoothed, boolean written, Printout out) {
    out.about("data", dataset.source())
        .measure("gap", result.summary().optimality())
        .fact("lambda", lambda);
    if (isAuto()) {
      out.json("lambdaChosenBy", "gcv").text("chosen by", "generalised cross-validation");
    }
    out.json("values", result.point());
    if (!kept.isEmpty()) {
      out.json("kept", dataset.kept());
    }
    FlagWording.notes(dataset).forEach(out::note);
    int rows = dataset.target().length;
    if (output.file() == null && rows > MAX_PRINTED) {
      out.text("values", rows + "; get them with --output or --json");
    } else if (!written) {
      out.table(smoothed::table);
    }
    out.chart(smoothed::chart).chart(smoothed::residuals);
  }
}
