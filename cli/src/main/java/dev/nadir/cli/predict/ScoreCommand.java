package dev.nadir.cli.predict;

import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.predict.Outcomes.Cell;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.OutputFlags;
import dev.nadir.internal.Require;
import dev.nadir.io.Missing;
import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.LabelsFile;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.SparseRows;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.metrics.Metric;
import dev.nadir.model.Column;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures a saved model on labelled rows. */
@Command(
    name = "score",
    description = "Measure how well a saved model predicts labelled rows.",
    footer = {
      "%nExamples:",
      "  nadir score model.json test.csv --target price",
      "  nadir score cox.json trial.csv --target days --event died --json"
    })
public final class ScoreCommand implements Callable<Integer> {
  @Mixin private final ModelFlags files = new ModelFlags();

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The true values (default: y or target, else the only column that the model does not use).")
  private @Nullable String target;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "The true values, as .npy or one per line.")
  private @Nullable Path labels;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "The column of row weights.")
  private @Nullable String weights;

  @Option(
      names = "--event",
      paramLabel = "COLUMN",
      description = "For a Cox model: 1 for an event, 0 for censoring.")
  private @Nullable String event;

  @Mixin private final OutputFlags output = new OutputFlags();

  private String targetName = "y";
  private long dropped;

  @Override
  public Integer call() {
    Require.that(target == null || labels == null, "give --target or --labels, not both");
    List<String> notes = new ArrayList<>();
    SavedModel model = files.load(notes::add);
    boolean cox = model.loss().equals(TargetReader.COX);
    Require.that(
        cox == (event != null),
        cox ? "a Cox model needs --event COLUMN" : "--event needs a Cox model");
    Outcomes outcomes = new Outcomes(model);
    Input.read(
        files.dataFile,
        input -> {
          if (input.format().isSparse()) {
            readSparse(model, input, outcomes);
          } else {
            readTable(model, input, outcomes);
          }
          if (outcomes.rows() == 0) {
            throw input.error("it holds no rows to score");
          }
          return notes.addAll(FlagWording.notes(input));
        });
    Printout printout =
        new Printout()
            .fact("target", targetName)
            .fact("loss", model.loss())
            .fact("rows", outcomes.rows());
    Map<Metric, Double> measures = outcomes.quality().values();
    printout.json("quality", Printout.byKey(measures));
    measures.forEach(
        (metric, value) ->
            printout.text(
                metric == Metric.LOSS ? "mean loss" : metric.label(), Printout.number(value, 6)));
    notes.forEach(printout::note);
    if (dropped > 0) {
      printout.note("left out " + dropped + " row(s) with missing values");
    }
    output.print(printout);
    return 0;
  }

  private void readSparse(SavedModel model, Input input, Outcomes outcomes) throws IOException {
    boolean isMatrix = input.format().isMatrix();
    if (isMatrix && labels == null && target == null && Outcomes.targetCount(model) == 1) {
      throw input.error(input.format().noun + " needs --labels, or a --target such as x1");
    } else if (!isMatrix
        && (labels != null || weights != null || !files.ignored.isEmpty() || target != null)) {
      throw input.error(
          "a LIBSVM file has its own labels, and no column to name but an --event; drop --target, --labels, --weights and --ignore");
    }
    SparsePredictor predictor =
        new SparsePredictor(model.linearPredictors(), input, files.settings());
    SparseRows row = predictor.row;
    int[] targets = sparseTargets(model, predictor, !isMatrix || labels != null);
    int[] offsets = predictor.use("the model's column", offsetNames(model));
    int[] events = predictor.use("--event", Stream.ofNullable(event).toList());
    int[] weight = predictor.use("--weights", Stream.ofNullable(weights).toList());
    predictor.use("--ignore", files.ignored);
    List<String> given = labels == null ? List.of() : Input.read(labels, LabelsFile::texts);
    int[] index = {0};
    Consumer<double[]> add =
        z -> {
          List<Cell> own = new ArrayList<>();
          if (labels != null) {
            own.add(label(given, index[0]++));
          } else if (!isMatrix) {
            own.add(new Cell(row.label(), LabelsFile.number(row.label()), false, row::error));
          }
          Arrays.stream(targets).forEach(c -> own.add(cell(row, c)));
          if (isDropped(own.get(0))) {
            dropped++;
            return;
          }
          outcomes.add(
              z,
              Arrays.stream(offsets).mapToDouble(c -> cell(row, c).number()).sum(),
              own,
              weight.length == 0 ? null : cell(row, weight[0]),
              events.length == 0 ? null : cell(row, events[0]));
        };
    predictor.predict(sink(add, () -> {}));
    checkLabelCount(given, index[0]);
  }

  /** Returns the indices of the targets that are columns, which are all but a row's label. */
  private int[] sparseTargets(SavedModel model, SparsePredictor predictor, boolean hasLabel) {
    int count = Outcomes.targetCount(model);
    if (target == null) {
      return predictor.use(
          "the model's target",
          model.outputNames().stream().limit(count).skip(hasLabel ? 1 : 0).toList());
    }
    int[] targets = predictor.use("--target", inModelOrder(model, List.of(target.split(","))));
    if (targets.length != count) {
      throw new BadInput("the model takes " + count + " column(s) as its --target");
    } else if (predictor.isInput(targets[0])) {
      throw new BadInput("--target " + target + " is one of the model's features");
    }
    targetName = target;
    return targets;
  }

  /** Targets that are not named as the model's go by position. */
  private static List<String> inModelOrder(SavedModel model, List<String> given) {
    List<String> known = model.outputNames();
    return given.size() == known.size() && given.containsAll(known) ? known : given;
  }

  private void checkLabelCount(List<String> given, int rows) {
    if (labels != null && rows != given.size()) {
      throw new BadInput(
          "--labels has "
              + given.size()
              + " values, but "
              + files.dataFile
              + " has "
              + rows
              + " rows");
    }
  }

  private static List<String> offsetNames(SavedModel model) {
    return IntStream.range(0, model.columns().size())
        .filter(model::isOffset)
        .mapToObj(c -> model.columns().get(c).name())
        .toList();
  }

  private static Cell cell(SparseRows row, int index) {
    double value = 0;
    for (int pair = 0; pair < row.size(); pair++) {
      value = row.index(pair) == index ? row.value(pair) : value;
    }
    return new Cell(RowSource.textOf(value), value, false, row::error);
  }

  private void readTable(SavedModel model, Input input, Outcomes outcomes) throws IOException {
    Rows rows = files.rows(input, model);
    ColumnLookup lookup = new ColumnLookup(input, rows.names());
    int[] weight = lookup.findAll("--weights", Stream.ofNullable(weights).toList());
    int[] happened = lookup.findAll("--event", Stream.ofNullable(event).toList());
    List<String> targets = labels != null ? List.of() : targetNames(model, input, rows, lookup);
    if (Math.max(1, targets.size()) != Outcomes.targetCount(model)) {
      throw new BadInput(
          "the model takes " + Outcomes.targetCount(model) + " column(s) as its --target");
    }
    targetName = labels != null ? targetName : String.join(",", targets);
    int[] own = lookup.findAll("--target", targets);
    List<String> given = labels == null ? List.of() : Input.read(labels, LabelsFile::texts);
    List<String> used =
        Stream.of(
                targets.stream(),
                Stream.ofNullable(weights),
                Stream.ofNullable(event),
                files.ignored.stream())
            .flatMap(names -> names)
            .toList();
    int[] offsets = lookup.findAll("the model's column", offsetNames(model));
    int[] index = {0};
    Consumer<double[]> add =
        z -> {
          List<Cell> cells =
              labels == null
                  ? Arrays.stream(own).mapToObj(c -> cell(rows, c, model.classes())).toList()
                  : List.of(label(given, index[0]++));
          Cell w = weight.length == 0 ? null : cell(rows, weight[0], List.of()),
              e = happened.length == 0 ? null : cell(rows, happened[0], List.of());
          if (Stream.of(cells.stream(), Stream.ofNullable(w), Stream.ofNullable(e))
              .flatMap(all -> all)
              .noneMatch(this::isDropped)) {
            outcomes.add(z, Arrays.stream(offsets).mapToDouble(rows::number).sum(), cells, w, e);
          } else {
            dropped++;
          }
        };
    new TablePredictor(model.linearPredictors(), input, rows, List.of(), used)
        .predict(sink(add, () -> index[0]++), files.missing == Missing.DROP);
    checkLabelCount(given, index[0]);
  }

  private boolean isDropped(Cell cell) {
    if (cell.missing() && files.missing == null) {
      throw cell.error()
          .apply(MissingMarks.describe(cell.text()) + "; fill it in, or say --missing drop");
    }
    return cell.missing();
  }

  /** Takes the labels that the column may hold, which are never missing values. */
  private static Cell cell(Rows rows, int column, List<String> labels) {
    String text = rows.text(column);
    double number = labels.contains(text) ? rows.peek(column) : rows.number(column);
    boolean missing =
        Double.isNaN(number)
            && !labels.contains(text)
            && rows.isMissing(column, MissingMarks.Kind.NUMBERS);
    return new Cell(text, number, missing, message -> rows.error(column, message));
  }

  private Cell label(List<String> given, int index) {
    if (index >= given.size()) {
      throw new BadInput(
          "--labels has " + given.size() + " values, but " + files.dataFile + " has more rows");
    }
    String text = given.get(index);
    return new Cell(
        text,
        LabelsFile.number(text),
        MissingMarks.isStandard(text),
        message ->
            new Fault(index + 1L, 1, "{labels}, value " + (index + 1) + ": " + message, List.of())
                .refusal());
  }

  private List<String> targetNames(SavedModel model, Input input, Rows rows, ColumnLookup lookup) {
    if (target != null) {
      return inModelOrder(model, lookup.split(List.of(target)));
    } else if (Outcomes.targetCount(model) > 1) {
      return model.outputNames();
    }
    List<String> taken =
        Stream.of(
                model.columns().stream().map(Column::name),
                Stream.ofNullable(weights),
                Stream.ofNullable(event),
                files.ignored.stream())
            .flatMap(names -> names)
            .toList();
    List<String> spare =
        rows.names().stream()
            .filter(
                name ->
                    !ColumnLookup.isUnnamed(name)
                        && taken.stream().noneMatch(name::equalsIgnoreCase))
            .toList();
    List<String> usual =
        spare.stream()
            .filter(name -> name.equalsIgnoreCase("y") || name.equalsIgnoreCase("target"))
            .limit(1)
            .toList();
    if (usual.isEmpty() && spare.size() != 1) {
      throw input.error(
          spare.isEmpty()
              ? "it has no column but the model's; give the true values with --labels"
              : "name the true values with --target: one of " + Input.quote(spare));
    }
    return usual.isEmpty() ? spare : usual;
  }

  private PredictionSink sink(Consumer<double[]> add, Runnable skip) {
    return new PredictionSink() {
      @Override
      public void add(List<String> kept, double[] prediction) {
        add.accept(prediction);
      }

      @Override
      public void addEmpty(List<String> kept) {
        dropped++;
        skip.run();
      }
    };
  }
}
