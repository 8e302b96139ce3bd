package dev.nadir.io;

import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.Events;
import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.SparseRows;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.model.Column;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects sparse rows as a matrix. Indices start at 1, or at 0 if one is 0. */
final class SparseReader {
  /** An index and a value, by row as read and then by column. */
  private static final int BYTES_PER_PAIR = 24;

  private final Input input;
  private final Settings settings;
  private final DoubleList values = new DoubleList();
  private int[] indices = new int[16];
  private int[] starts = new int[16];
  private int rowCount;
  private List<String> names = List.of();
  private int largest = -1;
  private int firstIndex = 1;
  private final Map<Integer, String> flagOf = new HashMap<>();

  SparseReader(Input input, Settings settings) {
    this.input = input;
    this.settings = settings;
  }

  /** Reads rows that begin with their label. */
  Dataset readLibsvm(TargetReader targets) throws IOException {
    SparseRows rows = input.format().sparseRows(input);
    DoubleList labels = new DoubleList();
    while (rows.next()) {
      labels.add(targets.value(rows.label(), rows::error));
      addRow(rows);
    }
    ColumnLookup lookup = nameColumns(largest + 1 - firstIndex);
    if (firstIndex == 0) {
      input.notes.add("indices start at 0, so x1 is index 0");
    }
    return dataset(lookup, labels.toArray(), null, true);
  }

  /** Reads a bare matrix. Without a column as the target, the labels are left to the caller. */
  Dataset readMatrix(TargetReader targets) throws IOException {
    SparseRows rows = input.format().sparseRows(input);
    while (rows.next()) {
      addRow(rows);
    }
    ColumnLookup lookup = nameColumns(rows.width());
    List<String> targetNames = lookup.split(settings.all(Option.TARGET));
    double[] target = new double[0];
    String targetName = "y";
    if (!targetNames.isEmpty()) {
      int column = claim(lookup, "{target}", targetNames.get(0));
      targetName = names.get(column);
      target = valuesOf(column);
      for (int i = 0; i < target.length; i++) {
        int row = i;
        double value = target[i];
        target[i] =
            targets.value(
                () -> RowSource.textOf(value), value, message -> error(row, column, message));
      }
    }
    double[] weights = weights(lookup);
    for (String name : lookup.split(settings.all(Option.IGNORE))) {
      flagOf.putIfAbsent(lookup.find("{ignore}", name), "{ignore}");
    }
    Dataset data = dataset(lookup, target, weights, false);
    data.targetName = targetName;
    data.fileColumns = names;
    return data;
  }

  private double @Nullable [] weights(ColumnLookup lookup) {
    String name = settings.text(Option.WEIGHTS);
    if (name == null) {
      return null;
    }
    int column = claim(lookup, "{weights}", name);
    double[] weights = valuesOf(column);
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] < 0) {
        throw error(i, column, "a weight must not be negative, but is " + weights[i]);
      }
    }
    return weights;
  }

  private DataException error(int row, int column, String message) {
    return input.errorInRow(row + 1L, column + 1, message);
  }

  private ColumnLookup nameColumns(int width) {
    for (int k = 0; k < values.size; k++) {
      indices[k] -= firstIndex;
    }
    starts = Arrays.copyOf(starts, rowCount + 1);
    names = TableHead.numbered(Math.max(0, width));
    return new ColumnLookup(input, names);
  }

  /**
   * Takes out the columns that have a role.
   *
   * @param keepPlaces whether they stay as empty features, so that a model lines up with the file's
   *     indices; the offset is in the model anyway
   */
  private Dataset dataset(
      ColumnLookup lookup, double[] target, double @Nullable [] weights, boolean keepPlaces) {
    double[] events = take(lookup, "{event}", settings.text(Option.EVENT)),
        folds = take(lookup, "{folds}", settings.text(Option.FOLDS));
    Map<String, double[]> moreTargets = new LinkedHashMap<>();
    for (String name : lookup.split(settings.all(Option.TARGET)).stream().skip(1).toList()) {
      moreTargets.put(name, valuesOf(claim(lookup, "{target}", name)));
    }
    BitSet gone = new BitSet();
    if (!keepPlaces) {
      flagOf.keySet().forEach(gone::set);
    }
    Dataset.Offset offset = null;
    String offsetName = settings.text(Option.OFFSET);
    if (offsetName != null) {
      int column = claim(lookup, "{offset}", offsetName);
      int position = column - gone.get(0, column).cardinality();
      offset = new Dataset.Offset(names.get(column), position, valuesOf(column));
      gone.set(column);
    }
    int[] features = IntStream.range(0, names.size()).filter(c -> !gone.get(c)).toArray();
    if (!flagOf.isEmpty()) {
      keepOnly(features);
    }
    SparseMatrix matrix = SparseMatrix.ofRows(features.length, starts, indices, values.values);
    List<Column> columns =
        Arrays.stream(features).mapToObj(names::get).map(Column::number).toList();
    Dataset data = new Dataset(input, matrix, columns, target, weights);
    data.firstIndex = firstIndex;
    data.offset = offset;
    data.moreTargets.putAll(moreTargets);
    data.events = events == null ? null : flags(events);
    data.folds = folds == null ? null : ranks(folds);
    return data;
  }

  private double @Nullable [] take(ColumnLookup lookup, String flag, @Nullable String name) {
    return name == null ? null : valuesOf(claim(lookup, flag, name));
  }

  private int claim(ColumnLookup lookup, String flag, String name) {
    int column = lookup.find(flag, name);
    String earlier = flagOf.put(column, flag);
    if (earlier != null) {
      throw input.error(earlier + " and " + flag + " name the same column, " + Input.quote(name));
    }
    return column;
  }

  private boolean[] flags(double[] events) {
    boolean[] flags = new boolean[events.length];
    for (int i = 0; i < flags.length; i++) {
      int row = i + 1;
      flags[i] =
          Events.parse(
              Double.toString(events[i]),
              events[i],
              message -> input.error("row " + row + ": " + message));
    }
    return flags;
  }

  private static int[] ranks(double[] labels) {
    double[] distinct =
        Arrays.stream(labels).map(label -> label + 0.0).distinct().sorted().toArray();
    return Arrays.stream(labels)
        .mapToInt(label -> Arrays.binarySearch(distinct, label + 0.0))
        .toArray();
  }

  private double[] valuesOf(int column) {
    double[] found = new double[rowCount];
    for (int row = 0; row < rowCount; row++) {
      int k = Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
      found[row] = k < 0 ? 0 : values.values[k];
    }
    return found;
  }

  /** Renumbers the entries as these features, in place, and drops those of columns with a role. */
  private void keepOnly(int[] features) {
    int[] places = new int[names.size()];
    for (int j = 0; j < features.length; j++) {
      places[features[j]] = j;
    }
    flagOf.keySet().forEach(column -> places[column] = -1);
    int kept = 0;
    int k = 0;
    for (int row = 0; row < rowCount; row++) {
      for (; k < starts[row + 1]; k++) {
        if (places[indices[k]] >= 0) {
          indices[kept] = places[indices[k]];
          values.values[kept++] = values.values[k];
        }
      }
      starts[row + 1] = kept;
    }
  }

  private void addRow(SparseRows row) {
    for (int pair = 0; pair < row.size(); pair++) {
      int index = row.index(pair);
      if (index > largest) {
        HeapBudget.require(input, (double) index * HeapBudget.BYTES_PER_FEATURE, "index " + index);
        largest = index;
      }
      firstIndex = Math.min(firstIndex, index);
      if (values.size == indices.length) {
        HeapBudget.forecast(input, values.size, BYTES_PER_PAIR, "non-zeros");
        indices = Arrays.copyOf(indices, DoubleList.grown(indices.length));
      }
      indices[values.size] = index;
      values.add(row.value(pair));
    }
    if (++rowCount == starts.length) {
      starts = Arrays.copyOf(starts, DoubleList.grown(rowCount));
    }
    starts[rowCount] = values.size;
  }
}
