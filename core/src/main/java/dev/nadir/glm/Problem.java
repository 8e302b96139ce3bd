package dev.nadir.glm;

import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.InterceptOnlyFit;
import dev.nadir.glm.family.Response;
import dev.nadir.glm.penalty.ElasticNet;
import dev.nadir.glm.penalty.Regularizer;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.internal.ColumnAccess;
import dev.nadir.kernel.internal.ColumnMoments;
import dev.nadir.linalg.Dense;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model under one set of row weights, standardised on them. Immutable. */
public final class Problem {
  /** A fit may hold one of this many parts of the heap, and the folds in progress another. */
  private static final int HEAP_PARTS = 3;

  /** The bytes that a method may hold. */
  public final long memoryBudget;

  public final FitSpec spec;
  public final Family family;
  public final DataMatrix features;

  /** The coefficients: one for each feature and output, by feature. */
  public final int columns;

  public final Response response;
  public final Standardization standardization;
  public final Regularizer regularizer;

  /** The regularizer's coordinates. */
  public final ElasticNet net;

  /** Every coefficient as near zero as its bounds allow, with the best intercept. */
  public final Coefficients nullPoint;

  /** The loss at {@link #nullPoint}. */
  public final double nullLoss;

  public final LossScale scale;

  /** The loss that the unpenalised features leave, once {@link NullModel} has fitted them. */
  public final double unexplained;

  /** The size of a typical second derivative of the loss. */
  public final double typicalCurvature;

  /** What the family has to say about the response. */
  final List<String> notes;

  final Fitted.Model model;

  private final ColumnMoments moments;
  private final double plainIntercept;

  public Problem(FitSpec spec, Backend backend) {
    this(spec, spec.response().weights, backend, null, HEAP_PARTS);
  }

  private Problem(
      FitSpec spec, double[] rowWeights, Backend backend, @Nullable Problem whole, int heapParts) {
    memoryBudget = Runtime.getRuntime().maxMemory() / heapParts;
    this.spec = spec;
    family = spec.family();
    features = spec.features();
    columns = features.columns() * family.outputs();
    model = whole == null ? Fitted.Model.of(spec) : whole.model;
    Response given = spec.response().withWeights(normalised(rowWeights));
    InterceptOnlyFit plain = family.interceptOnly(given, backend.host());
    response = family.centred(given, plain.intercept());
    typicalCurvature = family.typicalCurvature(given.meanTarget());
    notes = whole == null ? family.notes(response) : List.of();
    moments = new ColumnMoments(backend, features, given.weights);
    if (whole != null) {
      ImputedColumns.makeConstant(features, given, moments, whole.moments);
    }
    standardization = standardize(spec, moments);
    regularizer = Regularizer.of(spec.penalty(), standardization);
    net = regularizer.coordinates();
    Coefficients forced = net.bounds().nearestZero(0);
    InterceptOnlyFit least =
        forced.columns.length == 0
            ? plain
            : family.interceptOnly(given.plusOffsets(products(forced)), backend.host());
    nullPoint = new Coefficients(forced.columns, forced.values, least.intercept() - response.shift);
    nullLoss = least.loss();
    unexplained = nullLoss;
    scale = cappedScale(given, plain, backend.host());
    plainIntercept = plain.intercept() - response.shift;
  }

  private Problem(
      Problem from, Regularizer regularizer, Coefficients nullPoint, double unexplained) {
    spec = from.spec;
    memoryBudget = from.memoryBudget;
    family = from.family;
    features = from.features;
    columns = from.columns;
    model = from.model;
    response = from.response;
    standardization = from.standardization;
    this.nullPoint = nullPoint;
    scale = from.scale;
    plainIntercept = from.plainIntercept;
    nullLoss = from.nullLoss;
    typicalCurvature = from.typicalCurvature;
    notes = from.notes;
    moments = from.moments;
    this.regularizer = regularizer;
    net = regularizer.coordinates();
    this.unexplained = unexplained;
  }

  /**
   * Returns the same model on a fold's training rows, standardised on those alone. So many folds
   * share a budget of memory.
   */
  Problem onFold(double[] trainingWeights, Backend backend, int together) {
    return new Problem(spec, trainingWeights, backend, this, HEAP_PARTS * together);
  }

  Problem withUnexplained(double loss) {
    return new Problem(this, regularizer, nullPoint, loss);
  }

  /** Returns the problem whose solution, at a lambda of 0, is the null model. */
  Problem withPenalisedFixed() {
    return new Problem(this, net.withPenalisedFixed(), nullPoint, unexplained);
  }

  /**
   * Returns the problem with each finite bound moved to zero, which keeps its directions of
   * recession.
   */
  Problem onRecessionCone() {
    return new Problem(
        this, net.onRecessionCone(), Coefficients.interceptOnly(plainIntercept), unexplained);
  }

  private LossScale cappedScale(Response given, InterceptOnlyFit plain, Backend host) {
    LossScale capped = LossScale.of(nullLoss).cappedBy(plain.loss());
    boolean exponential =
        family.shape() == Family.Shape.SMOOTH
            && family.curvatureBound() == Double.POSITIVE_INFINITY;
    if (exponential && (!given.hasIntercept || given.offsets != null)) {
      Response bare = new Response(given.targets, given.weights, null, true);
      capped = capped.cappedBy(family.interceptOnly(bare, host).loss());
    }
    return capped;
  }

  private static double[] normalised(double[] weights) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    Require.positive("the sum of the weights", total);
    double[] shares = new double[weights.length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = weights[i] / total;
    }
    return shares;
  }

  private static Standardization standardize(FitSpec spec, ColumnMoments moments) {
    int invalid = Standardization.firstInvalid(moments.means, moments.variances);
    if (invalid >= 0) {
      throw new IllegalArgumentException(
          "feature " + (invalid + 1) + " holds NaN, an infinity or a value too large to square");
    }
    int outputs = spec.family().outputs();
    return new Standardization(
        repeated(moments.means, outputs),
        repeated(moments.variances, outputs),
        spec.response().hasIntercept,
        spec.standardize());
  }

  private static double[] repeated(double[] values, int times) {
    return times == 1
        ? values
        : IntStream.range(0, values.length * times).mapToDouble(k -> values[k / times]).toArray();
  }

  /** Takes a point that is the same for every output. */
  private double[] products(Coefficients point) {
    double[] sums = new double[features.rows()];
    double[] column = new double[sums.length];
    for (int k = 0; k < point.columns.length; k += family.outputs()) {
      features.copyColumn(point.columns[k] / family.outputs(), column);
      Dense.add(sums, point.values[k], column);
    }
    return sums;
  }

  /** Returns the entries that are held of a column. */
  public int stored(int column) {
    return ColumnAccess.stored(features, column / family.outputs());
  }

  /** Returns whether a column can change the fit. */
  public boolean varies(int column) {
    return standardization.spreads[column] > 0;
  }

  /** An unpenalised feature leaves no dual point that a rescaling could make feasible. */
  public boolean hasGap(double lambda) {
    return nullLoss == 0 || (lambda > 0 && !net.hasFreeFeatures);
  }

  /** Returns the name of what {@link Certificate#optimality} measures at this lambda. */
  public String measure(double lambda) {
    return hasGap(lambda) ? Certificate.GAP : Certificate.KKT_RESIDUAL;
  }

  /** Returns the size of a typical slope of the loss, which violations are measured against. */
  public double slopeUnit() {
    return slopeAt(scale.at(0));
  }

  /** Returns the size of a typical slope where the mean loss has this value. */
  public double slopeAt(double loss) {
    return family.typicalSlope(loss, typicalCurvature);
  }

  /** Returns the size of the terms that a prediction sums, which its rounding is relative to. */
  public double predictionSize(Coefficients point) {
    double size = Math.abs(point.intercept);
    for (int k = 0; k < point.columns.length; k++) {
      size += Math.abs(point.values[k]) * standardization.magnitude(point.columns[k]);
    }
    return size;
  }
}
