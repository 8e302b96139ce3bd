package dev.nadir.cli.data;

import dev.nadir.kernel.DataMatrix;
import dev.nadir.model.Column;
import dev.nadir.model.Fit;
import dev.nadir.model.SavedModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Named features, a target and perhaps weights and offsets, with what the reader decided on the
 * way.
 */
public final class Dataset {
  /** The column of offsets, which follows {@code position} of the features' columns in the file. */
  static final class Offset {
    final String name;
    final int position;
    final double[] values;

    Offset(String name, int position, double[] values) {
      this.name = name;
      this.position = position;
      this.values = values;
    }
  }

  double[] target;
  String targetName = "y";
  List<String> fileColumns;
  List<String> classes = List.of();
  boolean fillsMissing;
  int firstIndex = 1;
  @Nullable Offset offset;
  boolean @Nullable [] events;
  int @Nullable [] folds;
  boolean foldsHaveOrder = true;
  final Map<String, double[]> moreTargets = new LinkedHashMap<>();

  private final DataMatrix features;
  private final List<Column> columns;
  private final List<String> names = new ArrayList<>();
  private final double @Nullable [] weights;
  private final List<String> notes;

  Dataset(
      DataMatrix features,
      List<Column> columns,
      double[] target,
      double @Nullable [] weights,
      List<String> notes) {
    this.features = features;
    this.columns = columns;
    this.target = target;
    this.weights = weights;
    this.notes = notes;
    for (Column column : columns) {
      names.addAll(column.featureNames());
    }
    fileColumns = names;
  }

  static Dataset unnamed(DataMatrix features, double[] target, List<String> notes) {
    List<Column> columns = numbered(features.columns()).stream().map(Column::number).toList();
    return new Dataset(features, columns, target, null, notes);
  }

  /** Returns the names of columns that have none. */
  static List<String> numbered(int count) {
    List<String> names = new ArrayList<>(count);
    for (int j = 1; j <= count; j++) {
      names.add("x" + j);
    }
    return names;
  }

  public DataMatrix features() {
    return features;
  }

  /** Returns the features' names. */
  public List<String> names() {
    return names;
  }

  /** Returns the feature of this name, else the only one so named in another case, else −1. */
  public int place(String name) {
    int[] alike =
        IntStream.range(0, names.size()).filter(j -> names.get(j).equalsIgnoreCase(name)).toArray();
    return alike.length == 1 ? alike[0] : names.indexOf(name);
  }

  /** Returns the names of all the file's columns, used or not, quoted for a message. */
  public String describeColumns() {
    return Input.quote(fileColumns);
  }

  public String targetName() {
    return targetName;
  }

  public double[] target() {
    return target;
  }

  /** Returns all targets by name; there may be only one. */
  public Map<String, double[]> targets() {
    Map<String, double[]> all = new LinkedHashMap<>(Map.of(targetName, target));
    all.putAll(moreTargets);
    return all;
  }

  /** Returns the labels of the classes that the target numbers, if it does. */
  public List<String> classes() {
    return classes;
  }

  public boolean @Nullable [] events() {
    return events;
  }

  /** Returns each row's fold label, as its rank. */
  public int @Nullable [] folds() {
    return folds;
  }

  /** Returns whether it is known which of the folds' labels come later. */
  public boolean foldsHaveOrder() {
    return foldsHaveOrder;
  }

  public double @Nullable [] weights() {
    return weights;
  }

  public double @Nullable [] offsets() {
    return offset == null ? null : offset.values;
  }

  public List<String> notes() {
    return notes;
  }

  /** Returns a fit of this data as a model that reads new data in the same way. */
  public SavedModel model(Fit fit) {
    SavedModel model = predictor(fit).fillsMissing(fillsMissing).firstIndex(firstIndex);
    return classes.isEmpty() || !fit.outputNames().isEmpty() ? model : model.classes(classes);
  }

  private SavedModel predictor(Fit fit) {
    if (offset == null) {
      return SavedModel.ofColumns(fit, columns);
    }
    // The file's order is what lines a model up with LIBSVM's indices.
    List<Column> inputs = new ArrayList<>(columns);
    inputs.add(offset.position, Column.number(offset.name));
    return SavedModel.ofColumns(fit, inputs, offset.name);
  }
}
