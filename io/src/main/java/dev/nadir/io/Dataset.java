package dev.nadir.io;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.Wording;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.model.Column;
import dev.nadir.model.Fit;
import dev.nadir.model.SavedModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link DataFile} holds: named features, a target and the columns with other roles. The
 * arrays are its own, not copies.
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

  final Map<String, List<String>> kept = new LinkedHashMap<>();
  final List<Column> columns;

  private final String source;
  private final DataMatrix features;
  private final List<String> names = new ArrayList<>();
  private final double @Nullable [] weights;
  private final List<String> notes;

  Dataset(
      Input input,
      DataMatrix features,
      List<Column> columns,
      double[] target,
      double @Nullable [] weights) {
    this.features = features;
    this.columns = columns;
    this.target = target;
    this.weights = weights;
    source = input.name;
    notes = input.notes;
    for (Column column : columns) {
      names.addAll(column.featureNames());
    }
    fileColumns = names;
  }

  static Dataset unnamed(Input input, DataMatrix features) {
    List<Column> columns =
        TableHead.numbered(features.columns()).stream().map(Column::number).toList();
    return new Dataset(input, features, columns, new double[0], null);
  }

  /** Returns the file's path as it was given, or {@code standard input}. */
  public String source() {
    return source;
  }

  /** Returns the features, with each text column as one feature per level. */
  public DataMatrix features() {
    return features;
  }

  /** Returns the features' names. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** Returns the names of all the file's columns, used or not. */
  public List<String> fileColumns() {
    return Collections.unmodifiableList(fileColumns);
  }

  /** Returns the name of the first target; {@code y} if the file gives it none. */
  public String targetName() {
    return targetName;
  }

  /** Returns the first target. */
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

  /** Returns which rows had an event, if that column was named. */
  public boolean @Nullable [] events() {
    return events;
  }

  /** Returns each row's fold label as its rank, if that column was named. */
  public int @Nullable [] folds() {
    return folds;
  }

  /** Returns whether it is known which of the folds' labels come later. */
  public boolean foldsHaveOrder() {
    return foldsHaveOrder;
  }

  /** Returns the weights, if that column was named. */
  public double @Nullable [] weights() {
    return weights;
  }

  /** Returns the offsets, if that column was named. */
  public double @Nullable [] offsets() {
    return offset == null ? null : offset.values;
  }

  /** Returns the text of the columns that were named to be kept, with one cell for each row. */
  public Map<String, List<String>> kept() {
    return Collections.unmodifiableMap(kept);
  }

  /** Returns what the reader decided on the way, such as the rows that it skipped. */
  public List<String> notes() {
    return notes(Wording.JAVA);
  }

  /** As {@link #notes()}, with options worded in the caller's terms. */
  public List<String> notes(Function<List<Setting>, String> wording) {
    return notes.stream().map(note -> Wording.apply(note, List.of(), wording)).toList();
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
