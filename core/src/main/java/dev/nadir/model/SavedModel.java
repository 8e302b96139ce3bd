package dev.nadir.model;

import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Link;
import dev.nadir.internal.AtomicFile;
import dev.nadir.internal.Require;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.solve.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model with named inputs, in the file format of the command's {@code --save}. It is
 * immutable, and threads may share it.
 *
 * <pre>{@code
 * double price = SavedModel.load(file).predict(Map.of("area", 72, "district", "north"));
 * }</pre>
 */
public final class SavedModel {
  static final String QUANTILE = "quantile";

  final Predictor predictor;

  /** Null where the file does not tell: for a curve, and a loss that version 1 holds. */
  final @Nullable RecordedLoss loss;

  private final List<String> classes;
  private final boolean fillsMissing;
  private final int firstIndex;
  private final Status status;
  private final boolean hasText;

  /** A loss that the link does not tell how to score, and its quantile or else NaN. */
  record RecordedLoss(String id, double quantile) {}

  private SavedModel(
      Predictor predictor,
      @Nullable RecordedLoss loss,
      List<String> classes,
      boolean fillsMissing,
      int firstIndex,
      Status status) {
    this.predictor = predictor;
    this.loss = loss;
    this.classes = classes;
    this.fillsMissing = fillsMissing;
    this.firstIndex = firstIndex;
    this.status = status;
    hasText = predictor.columns().stream().anyMatch(column -> !column.levels().isEmpty());
  }

  static SavedModel of(Predictor predictor, @Nullable RecordedLoss loss) {
    Set<String> names = new HashSet<>();
    for (Column column : predictor.columns()) {
      Require.that(names.add(column.name()), "two columns are named '" + column.name() + "'");
    }
    boolean logistic = predictor instanceof LinearPredictor linear && linear.link == Link.LOGIT;
    List<String> classes =
        predictor instanceof MultiPredictor several && several.link == Link.SOFTMAX
            ? several.names
            : logistic ? List.of("0", "1") : List.of();
    return new SavedModel(predictor, loss, classes, false, 1, Status.CONVERGED);
  }

  /** Names the features of a fit without offsets, which are all numbers. */
  public static SavedModel of(Fit fit, List<String> names) {
    return ofColumns(fit, names.stream().map(Column::number).toList());
  }

  /**
   * Describes a fit whose features are those of the columns, in order.
   *
   * @throws IllegalArgumentException if the fit had offsets, which predictions would then lack
   */
  public static SavedModel ofColumns(Fit fit, List<Column> columns) {
    Require.that(
        !fit.fitted.model().hasOffsets(),
        "the fit had offsets, which its predictions need; name their column with ofColumns(fit, columns, offset)");
    return of(fit, columns, UnaryOperator.identity());
  }

  /**
   * Describes a fit that had {@linkplain LinearModel#offsets offsets}. Every prediction needs the
   * offset, and no mean ever stands in for it.
   *
   * @param columns those of the features, in order, and anywhere among them that of the offset
   * @param offset the name of that column, which holds numbers
   */
  public static SavedModel ofColumns(Fit fit, List<Column> columns, String offset) {
    Require.that(fit.fitted.model().hasOffsets(), "the fit had no offsets");
    int position = columns.stream().map(Column::name).toList().indexOf(offset);
    Require.that(
        position >= 0 && columns.get(position).levels().isEmpty(),
        "the columns must include the offset '" + offset + "', as a column of numbers");
    List<Column> features = new ArrayList<>(columns);
    features.remove(position);
    return of(fit, features, output -> output.withOffset(position, offset));
  }

  private static SavedModel of(
      Fit fit, List<Column> columns, UnaryOperator<LinearPredictor> finish) {
    Family family = fit.family();
    Link own = family.outputs() > 1 ? Link.IDENTITY : family.link();
    List<LinearPredictor> outputs = new ArrayList<>();
    for (int a = 0; a < family.outputs(); a++) {
      outputs.add(
          finish.apply(new LinearPredictor(columns, fit.intercept(a), fit.coefficients(a), own)));
    }
    boolean quantile = family.id().equals(QUANTILE);
    return of(
            outputs.size() > 1
                ? new MultiPredictor(fit.outputNames(), outputs, family.link())
                : outputs.get(0),
            quantile || own == Link.LOG
                ? new RecordedLoss(family.id(), quantile ? family.parameter() : Double.NaN)
                : null)
        .status(fit.status());
  }

  /** Describes a fitted curve. Every name in the formula that is no parameter is a column. */
  public static SavedModel ofCurve(String formula, Map<String, Double> parameters) {
    return of(new CurvePredictor(formula, parameters), null);
  }

  /** As {@link #ofCurve(String, Map)}, with the values and the status of a fit. */
  public static SavedModel ofCurve(String formula, List<String> parameters, Estimate fit) {
    double[] values = fit.parameters();
    Require.sameSize("parameters", parameters.size(), values.length);
    Map<String, Double> named = new LinkedHashMap<>();
    for (int j = 0; j < values.length; j++) {
      String name = parameters.get(j);
      Require.that(named.put(name, values[j]) == null, "two parameters are named '" + name + "'");
    }
    return ofCurve(formula, named).status(fit.status());
  }

  /**
   * Reads a model file.
   *
   * @throws IOException also if the file is damaged, or of a later format version
   */
  public static SavedModel load(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return load(in);
    }
  }

  /** As {@link #load(Path)}, from a stream such as a resource, which is left open. */
  public static SavedModel load(InputStream in) throws IOException {
    return ModelFile.read(in);
  }

  /** Writes the model atomically: a reader, or a crash, finds the old file or all of the new. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::save);
  }

  /** Writes the model to a stream, which is left open. */
  public void save(OutputStream out) throws IOException {
    ModelFile.write(this, out);
  }

  /** Returns the inputs, in the order that {@link #predict(double[])} takes them. */
  public List<Column> columns() {
    return predictor.columns();
  }

  /**
   * Returns whether the column at this position is an offset: a number with coefficient 1 and no
   * mean. As with any column, a sparse row that leaves it out says that it is 0.
   */
  public boolean isOffset(int column) {
    return predictor.isOffset(Require.between("the column", column, 0, columns().size() - 1));
  }

  /**
   * Returns the loss that suits the model's predictions. A file does not tell the squared loss from
   * Huber's, the absolute one or a curve's, and gives {@code squared} for them all.
   */
  public String loss() {
    if (loss != null) {
      return loss.id;
    } else if (!classes.isEmpty()) {
      return outputNames().isEmpty() ? "logistic" : "multinomial";
    }
    return predictor instanceof LinearPredictor linear && linear.link == Link.LOG
        ? "poisson"
        : "squared";
  }

  /** Returns the quantile that the model predicts, if it does. */
  public OptionalDouble quantile() {
    return loss == null || Double.isNaN(loss.quantile)
        ? OptionalDouble.empty()
        : OptionalDouble.of(loss.quantile);
  }

  /** Returns the classes of a multinomial model, or the names of several targets; else none. */
  public List<String> outputNames() {
    return predictor instanceof MultiPredictor several ? several.names : List.of();
  }

  /** Returns a copy that predicts the linear predictors, such as the logarithm of the odds. */
  public SavedModel linearPredictors() {
    return new SavedModel(predictor.linear(), null, List.of(), fillsMissing, firstIndex, status);
  }

  /** Returns the labels of classes 0 and 1 of a logistic model, or those of a multinomial one. */
  public List<String> classes() {
    return classes;
  }

  /** Returns a copy of a logistic model with these labels for classes 0 and 1. */
  public SavedModel classes(List<String> labels) {
    Require.that(loss().equals("logistic"), "only a logistic model has classes to rename");
    Require.sameSize("classes", labels.size(), 2);
    return new SavedModel(predictor, loss, List.copyOf(labels), fillsMissing, firstIndex, status);
  }

  /** Returns whether a column's means stand in for a missing value or an unknown level. */
  public boolean fillsMissing() {
    return fillsMissing;
  }

  /**
   * Returns a copy that fills in or refuses (the default) missing values and unknown levels. A
   * missing offset is always refused.
   */
  public SavedModel fillsMissing(boolean fill) {
    for (int c = 0; fill && c < columns().size(); c++) {
      Column column = columns().get(c);
      if (!column.hasMeans() && !predictor.isOffset(c)) {
        throw new IllegalArgumentException(
            "the model holds no mean of '" + column.name() + "' to fill in");
      }
    }
    return new SavedModel(predictor, loss, classes, fill, firstIndex, status);
  }

  /** Returns the index that the first column has in a LIBSVM file. */
  public int firstIndex() {
    return firstIndex;
  }

  /** Returns a copy whose first column has index 0 or 1 (the default) in a LIBSVM file. */
  public SavedModel firstIndex(int index) {
    Require.between("the first index", index, 0, 1);
    return new SavedModel(predictor, loss, classes, fillsMissing, index, status);
  }

  /**
   * Returns how the fit ended. It is {@link Status#CONVERGED} also where nothing was recorded: for
   * a curve given by its values, and for a file written by release 0.1.0.
   */
  public Status status() {
    return status;
  }

  /** Returns a copy that records this ending, such as that of the search which chose the fit. */
  public SavedModel status(Status ending) {
    return new SavedModel(predictor, loss, classes, fillsMissing, firstIndex, ending);
  }

  /**
   * Returns the fitted value of a row: for a logistic model, the probability of class 1, and for a
   * {@link Glm} the mean or relative risk. A model with several outputs needs {@link
   * #predictOutputs(Map)}.
   *
   * @param row a {@link Number} or a level for each column's name, with null or NaN for a missing
   *     value; other entries are ignored
   */
  public double predict(Map<String, ? extends @Nullable Object> row) {
    return predict(encode(row));
  }

  /** As {@link #predict(Map)}, for each of the {@link #outputNames()} or for the only output. */
  public double[] predictOutputs(Map<String, ? extends @Nullable Object> row) {
    return predictOutputs(encode(row));
  }

  private double[] encode(Map<String, ? extends @Nullable Object> row) {
    double[] values = new double[columns().size()];
    for (int c = 0; c < values.length; c++) {
      Column column = columns().get(c);
      if (!row.containsKey(column.name())) {
        throw new IllegalArgumentException("the row has no entry '" + column.name() + "'");
      }
      values[c] = encode(column, row.get(column.name()));
    }
    return values;
  }

  /**
   * As {@link #predict(Map)}, without the look-ups.
   *
   * @param values one per column: a number, or a level's {@link Column#code}; NaN if missing
   */
  public double predict(double[] values) {
    check(values);
    return predictor.predict(values);
  }

  /** As {@link #predict(double[])}, for each output. */
  public double[] predictOutputs(double[] values) {
    check(values);
    return predictor.each(output -> output.predict(values));
  }

  private void check(double[] values) {
    Require.sameSize("values", values.length, columns().size());
    for (int c = 0; c < values.length; c++) {
      check(columns().get(c), values[c]);
    }
  }

  /**
   * As {@link #predict(double[])}, for a sparse row of a model without text columns.
   *
   * @param positions the columns that are not zero, counted from 0 and increasing
   */
  public double predict(int[] positions, double[] values) {
    check(positions, values);
    return predictor.predict(positions, values);
  }

  /** As {@link #predict(int[], double[])}, for each output. */
  public double[] predictOutputs(int[] positions, double[] values) {
    check(positions, values);
    return predictor.each(output -> output.predict(positions, values));
  }

  private void check(int[] positions, double[] values) {
    Require.that(!hasText, "a model with text columns cannot take sparse rows");
    Require.sameSize("values", values.length, positions.length);
    for (int k = 0; k < positions.length; k++) {
      int least = k == 0 ? 0 : positions[k - 1] + 1;
      Require.between("a position", positions[k], least, columns().size() - 1);
      check(columns().get(positions[k]), values[k]);
    }
  }

  private double encode(Column column, @Nullable Object value) {
    if (value == null) {
      return Double.NaN;
    }
    if (column.levels().isEmpty()) {
      if (value instanceof Number number) {
        return number.doubleValue();
      }
      throw new IllegalArgumentException(
          "'" + column.name() + "' must be a Number, but is '" + value + "'");
    }
    int code = column.code(value.toString());
    if (code < 0 && !fillsMissing) {
      throw new IllegalArgumentException("'" + value + "' is not a level of " + column);
    }
    return code < 0 ? Double.NaN : code;
  }

  private void check(Column column, double value) {
    int levels = column.levels().size();
    if (Double.isNaN(value)) {
      Require.that(
          fillsMissing && column.hasMeans(),
          "'" + column.name() + "' is missing, and the model does not fill it in");
    } else if (levels == 0
        ? Double.isInfinite(value)
        : value != Math.rint(value) || value < 0 || value >= levels) {
      throw new IllegalArgumentException(value + " is not a value of " + column);
    }
  }
}
