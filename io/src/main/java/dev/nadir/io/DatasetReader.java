package dev.nadir.io;

import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Format;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.LabelsFile;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.io.internal.Wording;
import dev.nadir.io.internal.binary.NpyFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a data file in the way that its format needs, and joins it with its labels. */
final class DatasetReader {
  /** The options that only a table's columns can take. */
  private static final List<Option> FOR_TABLES =
      List.of(
          Option.WEIGHTS,
          Option.FEATURES,
          Option.IGNORE,
          Option.CATEGORICAL,
          Option.KEEP,
          Option.MISSING,
          Option.NA,
          Option.SKIP_LINES);

  private static final List<Option> ROLES =
      List.of(Option.TARGET, Option.OFFSET, Option.EVENT, Option.FOLDS);

  private final DataFile file;
  private final Settings settings;
  private final TargetReader targets;

  DatasetReader(DataFile file) {
    this.file = file;
    settings = file.settings;
    targets = new TargetReader(Objects.requireNonNullElse(settings.text(Option.LOSS), "squared"));
  }

  Dataset read() {
    return Input.read(
        file.path,
        input -> {
          if (settings.has(Option.TARGET) && file.labels != null) {
            throw input.error("give {target} or {labels}, not both");
          }
          Dataset data = read(input);
          if (data.features().rows() == 0) {
            throw input.error("it holds no rows of data");
          }
          if (targets.hasClasses) {
            data.classes = targets.finish(input, data.target, data.weights() != null);
          }
          return data;
        });
  }

  private Dataset read(Input input) throws IOException {
    Format format = input.format();
    format.checkSheet(input, settings.has(Option.SHEET));
    boolean needsTable =
        file.numericFeatures != null || FOR_TABLES.stream().anyMatch(settings::has);
    if (format.isMatrix()
        && file.numericFeatures == null
        && file.labels == null
        && !settings.has(Option.TARGET)) {
      throw input.error(format.noun + " needs {labels}, or a {target} such as x1");
    } else if (format.isSparse() && file.numericFeatures == null) {
      return format.isMatrix() ? readSparseMatrix(input) : readLibsvm(input, needsTable);
    } else if (format == Format.NPY && !needsTable && ROLES.stream().noneMatch(settings::has)) {
      return withLabels(
          input, Dataset.unnamed(input, new NpyFile(input).read(false)), new BitSet());
    }
    Rows rows = format.rows(input, settings);
    ColumnRoles roles = new ColumnRoles(input, rows, file);
    TableReader reader = new TableReader(input, rows, roles, targets);
    Dataset data;
    try {
      data = reader.read();
    } finally {
      reportUnusable(input, rows, roles);
    }
    return withLabels(input, data, reader.dropped);
  }

  private static void reportUnusable(Input input, Rows rows, ColumnRoles roles) {
    for (Map.Entry<Integer, Fault> cell : input.unusable.entrySet()) {
      int column = cell.getKey();
      if (roles.features.contains(column)
          || roles.kept.contains(column)
          || roles.sides().contains(column)
          || List.of(roles.target, roles.weights, roles.offset).contains(column)) {
        Fault fault = cell.getValue();
        List<Setting> remedy = rows.ignoring(column);
        String text = fault.text() + (remedy.isEmpty() ? "" : ", or say {remedy}");
        input.problems.add(new Fault(fault.line(), fault.column(), text, remedy));
      }
    }
  }

  private Dataset readSparseMatrix(Input input) throws IOException {
    List<String> refused =
        FOR_TABLES.stream()
            .filter(option -> option != Option.WEIGHTS && option != Option.IGNORE)
            .filter(settings::has)
            .map(Wording::mention)
            .toList();
    if (!refused.isEmpty()) {
      throw input.error(input.format().noun + " is no table; drop " + String.join(", ", refused));
    }
    return withLabels(input, new SparseReader(input, settings).readMatrix(targets), new BitSet());
  }

  private Dataset readLibsvm(Input input, boolean needsTable) throws IOException {
    String target = String.join(",", settings.all(Option.TARGET));
    if (needsTable || file.labels != null || !(target.isEmpty() || target.startsWith("y,"))) {
      throw input.error(
          "a LIBSVM file has its own labels, and no column to name but an {offset}, {event} or {folds}; drop {labels}, {target}, "
              + FOR_TABLES.stream().map(Wording::mention).collect(Collectors.joining(", ")));
    }
    return new SparseReader(input, settings).readLibsvm(targets);
  }

  private Dataset withLabels(Input input, Dataset data, BitSet dropped) {
    Path labels = file.labels;
    if (labels != null) {
      double[] values = Input.read(labels, own -> LabelsFile.read(own, targets));
      int rows = data.features().rows() + dropped.cardinality();
      if (values.length != rows) {
        throw input.error(
            "{labels} has "
                + values.length
                + " values, but this file has "
                + rows
                + " rows"
                + (values.length == rows + 1 ? "; if the first is a name, remove it" : ""));
      }
      data.target =
          IntStream.range(0, rows)
              .filter(i -> !dropped.get(i))
              .mapToDouble(i -> values[i])
              .toArray();
    }
    return data;
  }
}
