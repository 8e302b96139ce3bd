package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Svd;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Multistart for a sum of squares. Each round draws some points, solves for their linear
 * parameters, and descends briefly from the lowest. Every other round keeps part of the best point
 * so far, so that a sum of several terms can be found one term at a time.
 */
final class StartSearch {
  private static final int DRAWS_PER_ROUND = 24, STEPS_PER_ROUND = 25;
  private static final int ROUNDS_PER_PARAMETER = 24, MAX_ROUNDS = 160;
  private static final double DESCENT_TOLERANCE = 1e-5;

  /** Residual norms tie within this fraction of themselves, plus {@link #ROUNDING} of the data. */
  private static final double TIE = 1e-7;

  static final double ROUNDING = 1e-11;

  @SuppressWarnings("ArrayRecordComponent") // Candidates are never compared for equality.
  private record Candidate(double[] point, double norm) {}

  /**
   * Shows the listener the best point so far. With no measure, the driver reports once and ends.
   */
  private record RoundReport(Candidate best) implements Iteration {
    @Override
    public Optional<Status> step() {
      return Optional.of(Status.STALLED);
    }

    @Override
    public double objective() {
      return best.norm * best.norm / 2;
    }

    @Override
    public double optimality() {
      return Double.NaN;
    }

    @Override
    public double[] point() {
      return best.point;
    }
  }

  private final Run run;
  private final VectorFunction function;
  private final Bounds bounds;
  private final BiFunction<double[], Random, double[]> guesses;
  private final Random random;
  private final int[] linear, eliminated, nonlinear;
  private final double noise;
  private int draws;

  /**
   * @param guesses replaces each NaN of a point by a random value
   * @param dataNorm the norm of the data from which the function's residuals are differences
   */
  StartSearch(
      Run run,
      VectorFunction function,
      double dataNorm,
      Bounds bounds,
      int[] linear,
      BiFunction<double[], Random, double[]> guesses,
      Random random) {
    this.run = run;
    this.function =
        FixedParameterResiduals.of(
            function, Estimate.fixedBy(bounds), ArrayKernels.of(run.backend()));
    this.bounds = bounds;
    this.guesses = guesses;
    this.random = random;
    this.linear = Arrays.stream(linear).filter(this::isFree).toArray();
    eliminated =
        Arrays.stream(linear)
            .filter(j -> Double.isInfinite(bounds.lower(j)) && Double.isInfinite(bounds.upper(j)))
            .toArray();
    nonlinear =
        IntStream.range(0, bounds.dimension())
            .filter(j -> isFree(j) && Arrays.stream(linear).noneMatch(k -> k == j))
            .toArray();
    noise = ROUNDING * dataNorm;
  }

  private boolean isFree(int j) {
    return bounds.lower(j) < bounds.upper(j);
  }

  /** Returns how many points have been drawn. */
  int draws() {
    return draws;
  }

  /**
   * Returns at least one start, and at most {@code count} of different sums, the lowest first.
   *
   * @param given the values with which every draw begins, and NaN for those to be guessed
   */
  List<double[]> find(double[] given, int count) {
    int[] open = Arrays.stream(nonlinear).filter(j -> Double.isNaN(given[j])).toArray();
    int rounds = Math.min(MAX_ROUNDS, Math.max(1, ROUNDS_PER_PARAMETER * open.length));
    double[] sizes = typicalSizes();
    List<Candidate> found = new ArrayList<>();
    for (int round = 0; round < rounds && (round == 0 || mayGoOn()); round++) {
      double[] kept = round % 2 == 0 ? given : withGaps(found.get(0).point, open);
      Candidate lowest = draw(kept);
      for (int k = 1; k < DRAWS_PER_ROUND && open.length > 0 && mayGoOn(); k++) {
        Candidate next = draw(kept);
        lowest = next.norm < lowest.norm ? next : lowest;
      }
      insert(descend(lowest), found, sizes);
      run.drive("start-search", "relativeOffset", new RoundReport(found.get(0)));
    }
    return found.stream().limit(count).map(end -> withPlainSigns(end, open)).toList();
  }

  private boolean mayGoOn() {
    return run.interruption().isEmpty();
  }

  /** Opens a few neighbouring parameters, since those of one term are usually listed together. */
  private double[] withGaps(double[] point, int[] open) {
    double[] partial = point.clone();
    int first = random.nextInt(open.length), count = 1 + random.nextInt(3);
    for (int k = 0; k < count; k++) {
      partial[
              open[
                  random.nextBoolean() ? (first + k) % open.length : random.nextInt(open.length)]] =
          Double.NaN;
    }
    return partial;
  }

  private Candidate draw(double[] partial) {
    draws++;
    return withBestLinear(guess(partial));
  }

  private double[] guess(double[] partial) {
    double[] known = partial.clone();
    Arrays.setAll(known, j -> isFree(j) ? known[j] : bounds.lower(j));
    double[] point = guesses.apply(known, random);
    for (int j = 0; j < point.length; j++) {
      if (Double.isNaN(known[j]) && point[j] != bounds.clamp(j, point[j])) {
        point[j] = inside(point[j], bounds.lower(j), bounds.upper(j));
      }
    }
    return bounds.clamp(point);
  }

  /** Keeps a guess's size where the bounds allow it: clamping would pile the guesses on a bound. */
  private double inside(double guess, double lower, double upper) {
    double size = Math.abs(guess);
    if (lower <= -guess && -guess <= upper) {
      return -guess;
    }
    if (Double.isFinite(upper - lower)) {
      return lower + random.nextDouble() * (upper - lower);
    }
    return guess < lower ? lower + size : upper - size;
  }

  /** Solves for the linear parameters. Those that cross a bound are held on it, for the rest. */
  private Candidate withBestLinear(double[] drawn) {
    double[] point = drawn.clone();
    // From zero, the solution is no small difference of large numbers.
    Arrays.stream(linear).forEach(j -> point[j] = bounds.clamp(j, 0));
    for (int[] free = linear; free.length > 0; ) {
      run.countEvaluation();
      Jacobian at = Jacobian.of(function, point);
      double[][] basis = Arrays.stream(free).mapToObj(j -> at.columns[j]).toArray(double[][]::new);
      double[] norms =
          Arrays.stream(basis)
              .mapToDouble(c -> Math.max(Double.MIN_NORMAL, Dense.norm(c)))
              .toArray();
      if (!Dense.isFinite(basis) || !Dense.isFinite(at.residuals, norms)) {
        return new Candidate(drawn, Double.POSITIVE_INFINITY);
      }
      Arrays.setAll(basis, k -> Dense.scaled(1 / norms[k], basis[k]));
      Svd svd = new Svd(Dense.transpose(basis), free.length);
      double[] step = svd.solve(at.residuals, svd.rank(1 / Linearization.SINGULAR_CONDITION));
      for (int k = 0; k < free.length; k++) {
        point[free[k]] -= step[k] / norms[k];
      }
      if (!Dense.isFinite(point)) {
        return new Candidate(drawn, Double.POSITIVE_INFINITY);
      }
      int[] within =
          Arrays.stream(free).filter(j -> point[j] == bounds.clamp(j, point[j])).toArray();
      Arrays.setAll(point, j -> bounds.clamp(j, point[j]));
      free = within.length == free.length ? new int[0] : within;
    }
    return evaluated(point);
  }

  private Candidate evaluated(double[] point) {
    double[] residuals = new double[function.size()];
    run.countEvaluation();
    function.evaluate(point, residuals);
    boolean finite = Dense.isFinite(point, residuals);
    return new Candidate(point, finite ? Dense.norm(residuals) : Double.POSITIVE_INFINITY);
  }

  private Candidate descend(Candidate from) {
    if (nonlinear.length == 0 || !Double.isFinite(from.norm) || !mayGoOn()) {
      return from;
    }
    Iteration method =
        eliminated.length > 0
            ? new VariableProjection(run, function, eliminated, bounds, from.point)
            : new TrustRegionSteps(run, function, bounds, false).from(from.point);
    Attempt attempt = new Attempt(run, from.point, method);
    while (!attempt.isOver()
        && attempt.steps < Math.min(STEPS_PER_ROUND, run.maxIterations())
        && method.optimality() > DESCENT_TOLERANCE
        && mayGoOn()) {
      attempt.step();
    }
    Candidate end = evaluated(method.point());
    return end.norm < from.norm ? end : from;
  }

  private boolean tie(Candidate a, Candidate b) {
    return a.norm == b.norm || Math.abs(a.norm - b.norm) <= TIE * Math.min(a.norm, b.norm) + noise;
  }

  /** Of two equal fits the one with smaller parameters stays: a frequency, and not its alias. */
  private void insert(Candidate end, List<Candidate> found, double[] sizes) {
    for (int k = 0; k < found.size(); k++) {
      if (tie(end, found.get(k))) {
        if (length(end, sizes) < length(found.get(k), sizes)) {
          found.set(k, end);
        }
        return;
      }
    }
    found.add(end);
    found.sort(Comparator.comparingDouble(Candidate::norm));
  }

  private double length(Candidate candidate, double[] sizes) {
    return Arrays.stream(nonlinear)
        .mapToDouble(j -> Math.log1p(Math.abs(candidate.point[j]) / sizes[j]))
        .sum();
  }

  /** Returns the geometric mean of each parameter's guesses. */
  private double[] typicalSizes() {
    double[] logs = new double[bounds.dimension()];
    for (int k = 0; k < DRAWS_PER_ROUND; k++) {
      double[] point = guess(Dense.filled(logs.length, Double.NaN));
      Arrays.setAll(logs, j -> logs[j] + Math.log(Math.abs(point[j]) + Double.MIN_NORMAL));
    }
    return Arrays.stream(logs).map(sum -> Math.exp(sum / DRAWS_PER_ROUND)).toArray();
  }

  /**
   * Makes positive what fits as well either way: a width that is only ever squared, or a frequency
   * if its phase changes sign too. Earlier parameters have the first claim to a plus.
   */
  private double[] withPlainSigns(Candidate end, int[] open) {
    Candidate plain = end;
    for (int first = 0; first < open.length; first++) {
      int j = open[first];
      for (int other = first; other < open.length && plain.point[j] < 0 && mayGoOn(); other++) {
        double[] point = plain.point.clone();
        point[j] = -plain.point[j];
        point[open[other]] = -plain.point[open[other]];
        Candidate mirrored = withBestLinear(bounds.clamp(point));
        plain = tie(mirrored, end) ? mirrored : plain;
      }
    }
    return plain.point;
  }
}
