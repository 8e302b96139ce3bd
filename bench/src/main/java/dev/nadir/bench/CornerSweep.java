package dev.nadir.bench;

import dev.nadir.function.Bounds;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.model.FitPath;
import dev.nadir.model.Glm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Times a 100-lambda path for every loss and penalty on synthetic data of several shapes, and lists
 * what takes over ten times as long as the lasso on the same features. The arguments, all optional,
 * are a seed, the share of the cases to run, and a regular expression that their names must hold.
 */
public final class CornerSweep {
  private static final double CORNER = 10;

  /** A case is stopped at this multiple of the lasso's time. */
  private static final double GIVE_UP = 40;

  private static final int SIGNALS = 30, GROUP = 5;

  /** Rows, columns, and entries per row if the data is sparse. */
  private enum Shape {
    TALL(20_000, 200, 0),
    SQUARE(1000, 1000, 0),
    WIDE(400, 6000, 0),
    SPARSE(4000, 8000, 30);
    final int rows, columns, perRow;

    Shape(int rows, int columns, int perRow) {
      this.rows = rows;
      this.columns = columns;
      this.perRow = perRow;
    }
  }

  private enum Penalty {
    LASSO,
    NET,
    NEAR_RIDGE,
    RIDGE,
    GROUPS,
    SPARSE_GROUPS,
    LARGE_GROUPS,
    BOUNDS,
    FREE;

    Glm apply(Glm model, int columns) {
      int[] groups = IntStream.range(0, columns).map(j -> j / GROUP).toArray();
      return switch (this) {
        case LASSO -> model;
        case NET -> model.l1Ratio(0.5);
        case NEAR_RIDGE -> model.l1Ratio(0.02);
        case RIDGE -> model.l1Ratio(0).lambdaMinRatio(1e-4);
        case GROUPS -> model.groups(groups);
        case SPARSE_GROUPS -> model.groups(groups).withinGroupRatio(0.5);
        case LARGE_GROUPS ->
            model.groups(IntStream.range(0, columns).map(j -> GROUP * j / columns).toArray());
        case BOUNDS -> model.bounds(Bounds.uniform(columns, 0, 0.1));
        case FREE ->
            model.penaltyFactors(
                IntStream.range(0, columns).mapToDouble(j -> j < GROUP ? 0 : 1).toArray());
      };
    }
  }

  private CornerSweep() {}

  public static void main(String[] args) {
    long seed = args.length > 0 ? Long.parseLong(args[0]) : 1;
    double share = args.length > 1 ? Double.parseDouble(args[1]) : 1;
    Pattern wanted = Pattern.compile(args.length > 2 ? args[2] : "");
    List<Double> ratios = new ArrayList<>();
    for (Shape shape : Shape.values()) {
      for (double correlation : new double[] {0, 0.9}) {
        sweep(shape, correlation, new Random(31 * seed + shape.rows), share, wanted, ratios);
      }
    }
    double[] sorted = ratios.stream().mapToDouble(r -> r).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%d cases; the median is %.1f times the lasso, and %d are over %.0f%n",
        sorted.length,
        sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2],
        Arrays.stream(sorted).filter(ratio -> ratio > CORNER).count(),
        CORNER);
  }

  private static void sweep(
      Shape shape,
      double correlation,
      Random random,
      double share,
      Pattern wanted,
      List<Double> ratios) {
    DataMatrix x =
        shape.perRow > 0 ? sparse(shape, correlation, random) : dense(shape, correlation, random);
    double[] signal = signal(x, random);
    double lasso = Double.NaN;
    for (String loss : Glm.losses()) {
      Glm model = model(loss, x, signal, random);
      for (Penalty penalty : Penalty.values()) {
        String name =
            String.format(Locale.ROOT, "%s %.1f %s %s", shape, correlation, loss, penalty)
                .toLowerCase(Locale.ROOT);
        boolean refused =
            (loss.equals("absolute") || loss.equals("quantile")) && name.endsWith("groups");
        if (random.nextDouble() < share && !refused && wanted.matcher(name).find()) {
          lasso =
              Double.isNaN(lasso)
                  ? lassoSeconds(model("squared", x, signal, new Random(0)))
                  : lasso;
          ratios.add(ratio(name, penalty.apply(model, x.columns()), lasso));
        }
      }
    }
  }

  private static double lassoSeconds(Glm lasso) {
    double best = Double.POSITIVE_INFINITY;
    // Long enough for the JIT to have finished with it.
    for (double spent = 0, tries = 0; tries < 3 || spent < 2; tries++) {
      double seconds = seconds(lasso.path(100));
      best = Math.min(best, seconds);
      spent += seconds;
    }
    return best;
  }

  /** A slow case is run again, since its first run may have waited for the compiler. */
  private static double ratio(String name, Glm model, double lasso) {
    Glm limited = model.timeLimit(Duration.ofNanos((long) (1e9 * GIVE_UP * lasso)));
    FitPath path = limited.path(100);
    if (seconds(path) > CORNER * lasso && path.fits().size() > 50) {
      path = limited.path(100);
    }
    double ratio = path.converged() ? seconds(path) / lasso : Double.POSITIVE_INFINITY;
    if (ratio > CORNER) {
      System.out.printf(
          Locale.ROOT,
          "%-40s %5.1f times %.3f s; %s after %d lambdas, %d non-zeros%n",
          name,
          seconds(path) / lasso,
          lasso,
          path.status().id(),
          path.fits().size(),
          path.last().support().length);
    }
    return ratio;
  }

  private static double seconds(FitPath path) {
    return path.summary().elapsed().toNanos() / 1e9;
  }

  /** Every pair of columns has this correlation. */
  private static DataMatrix dense(Shape shape, double correlation, Random random) {
    return DenseMatrix.byRow(
        shape.rows,
        shape.columns,
        (i, row) -> {
          double shared = Math.sqrt(correlation) * random.nextGaussian();
          Arrays.setAll(row, j -> shared + Math.sqrt(1 - correlation) * random.nextGaussian());
        });
  }

  /** Columns come in pairs that share their rows, and whose entries have this correlation. */
  private static DataMatrix sparse(Shape shape, double correlation, Random random) {
    int[] starts = IntStream.rangeClosed(0, shape.rows).map(i -> i * shape.perRow).toArray();
    int[] columns = new int[starts[shape.rows]];
    double[] values = new double[columns.length];
    int pairsPerStretch = shape.columns / shape.perRow;
    for (int k = 0; k < columns.length; k += 2) {
      columns[k] = k % shape.perRow * pairsPerStretch + 2 * random.nextInt(pairsPerStretch);
      columns[k + 1] = columns[k] + 1;
      values[k] = random.nextGaussian();
      values[k + 1] =
          correlation * values[k]
              + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
    }
    return SparseMatrix.ofRows(shape.columns, starts, columns, values);
  }

  /** Returns a combination of a few columns, with a mean square of 1. */
  private static double[] signal(DataMatrix x, Random random) {
    double[] signal = new double[x.rows()], column = new double[x.rows()];
    for (int k = 0; k < SIGNALS; k++) {
      x.copyColumn(random.nextInt(x.columns()), column);
      double coefficient = random.nextGaussian();
      Arrays.setAll(signal, i -> signal[i] + coefficient * column[i]);
    }
    double size = Math.sqrt(Arrays.stream(signal).map(z -> z * z).average().orElseThrow());
    return Arrays.stream(signal).map(z -> z / size).toArray();
  }

  private static Glm model(String loss, DataMatrix x, double[] signal, Random random) {
    double[] y = new double[signal.length];
    for (int i = 0; i < y.length; i++) {
      double z = signal[i] + 0.5 * random.nextGaussian(), amount = Math.exp(Math.min(z, 5));
      y[i] =
          switch (loss) {
            case "logistic" -> z > 0 ? 1 : 0;
            case "poisson" -> Math.floor(2 * amount);
            case "gamma" -> amount;
            default -> 2 * z;
          };
    }
    return Glm.of(loss, x, y).lambdaMinRatio(0.01);
  }
}
