package dev.nadir.io;

import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.Events;
import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.SparseRows;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.model.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects sparse rows as a matrix. Indices start at 1, or at 0 if one is 0. */
final class SparseReader {
  /** An index and a value, by row as read and then by column. */
  private static final int BYTES_PER_PAIR = 24;

  private final Input input;
  private final Settings settings;
  private final DoubleList values = new DoubleList();
  private int[] indices = new int[16];
  private int largest = -1;
  private int firstIndex = 1;
  private final Map<Integer, String> flagOf = new HashMap<>();

  SparseReader(Input input, Settings settings) {
    this.input = input;
    this.settings = settings;
  }

  Dataset read(TargetReader targets) throws IOException {
    SparseRows rows = input.format().sparseRows(input);
    DoubleList labels = new DoubleList();
    int[] starts = new int[16];
    while (rows.next()) {
      labels.add(targets.value(rows.label(), rows::error));
      addPairs(rows);
      if (labels.size == starts.length) {
        starts = Arrays.copyOf(starts, 2 * starts.length);
      }
      starts[labels.size] = values.size;
    }
    for (int k = 0; k < values.size; k++) {
      indices[k] -= firstIndex;
    }
    starts = Arrays.copyOf(starts, labels.size + 1);
    List<String> names = new ArrayList<>(TableHead.numbered(Math.max(0, largest + 1 - firstIndex)));
    ColumnLookup lookup = new ColumnLookup(input, names);
    double[] events = take(lookup, "{event}", settings.text(Option.EVENT), starts),
        folds = take(lookup, "{folds}", settings.text(Option.FOLDS), starts);
    Map<String, double[]> moreTargets = new LinkedHashMap<>();
    List<String> targetNames = lookup.split(settings.all(Option.TARGET));
    for (String name : targetNames.stream().skip(1).toList()) {
      moreTargets.put(name, Objects.requireNonNull(take(lookup, "{target}", name, starts)));
    }
    Dataset.Offset offset = null;
    String offsetName = settings.text(Option.OFFSET);
    if (offsetName != null) {
      int column = claim(lookup, "{offset}", offsetName);
      offset = new Dataset.Offset(names.remove(column), column, removeColumn(column, starts, true));
    }
    SparseMatrix matrix = SparseMatrix.ofRows(names.size(), starts, indices, values.values);
    if (firstIndex == 0) {
      input.notes.add("indices start at 0, so x1 is index 0");
    }
    List<Column> columns = names.stream().map(Column::number).toList();
    Dataset data = new Dataset(input, matrix, columns, labels.toArray(), null);
    data.firstIndex = firstIndex;
    data.offset = offset;
    data.moreTargets.putAll(moreTargets);
    data.events = events == null ? null : flags(events);
    data.folds = folds == null ? null : ranks(folds);
    return data;
  }

  /** Empties a column. It keeps its place, so that a model lines up with the file's indices. */
  private double @Nullable [] take(
      ColumnLookup lookup, String flag, @Nullable String name, int[] starts) {
    return name == null ? null : removeColumn(claim(lookup, flag, name), starts, false);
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

  /**
   * Takes a column out of the rows, in place, and returns it. Later columns may move down by one.
   */
  private double[] removeColumn(int column, int[] starts, boolean closeUp) {
    double[] removed = new double[starts.length - 1];
    int kept = 0;
    int k = 0;
    for (int row = 0; row < removed.length; row++) {
      for (; k < starts[row + 1]; k++) {
        if (indices[k] == column) {
          removed[row] = values.values[k];
        } else {
          indices[kept] = closeUp && indices[k] > column ? indices[k] - 1 : indices[k];
          values.values[kept++] = values.values[k];
        }
      }
      starts[row + 1] = kept;
    }
    return removed;
  }

  private void addPairs(SparseRows row) {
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
  }
}
