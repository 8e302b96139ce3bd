package dev.nadir.cli.predict;

import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.shell.Destination;
import dev.nadir.io.Missing;
import dev.nadir.io.internal.Input;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Applies a saved model to a file, a row at a time. */
@Command(
    name = "predict",
    description = "Apply a saved model to new rows, and write CSV.",
    footer = {
      "%nExamples:",
      "  nadir predict model.json new.csv --keep id",
      "  nadir predict model.json test.libsvm --output predictions.csv"
    })
public final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Mixin private final ModelFlags files = new ModelFlags();

  @Option(
      names = "--keep",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to copy to the output, such as an id.")
  private List<String> kept = new ArrayList<>();

  @Mixin private final Destination destination = new Destination();

  private long notFinite;

  @Override
  public Integer call() {
    SavedModel model = files.load(this::note);
    return Input.read(
        files.dataFile,
        input -> {
          destination.writeText(out -> predict(model, input, out));
          FlagWording.notes(input).forEach(this::note);
          return notFinite == 0 ? 0 : 1;
        });
  }

  private void note(String note) {
    command.commandLine().getErr().println("note: " + note);
  }

  private void predict(SavedModel model, Input input, Writer out) throws IOException {
    Predictions predictions;
    if (input.format().isSparse()) {
      if (!input.format().isMatrix() && !(kept.isEmpty() && files.ignored.isEmpty())) {
        throw input.error("a LIBSVM file has no columns to name; drop --keep and --ignore");
      } else if (!kept.isEmpty()) {
        throw input.error(input.format().noun + " is no table; drop --keep");
      }
      SparsePredictor predictor = new SparsePredictor(model, input, files.settings());
      predictor.use("--ignore", files.ignored);
      predictions = new Predictions(out, List.of(), model);
      predictor.predict(predictions);
    } else {
      TablePredictor predictor =
          new TablePredictor(model, input, files.rows(input, model), kept, files.ignored);
      predictions = new Predictions(out, kept, model);
      predictor.leaveTotalsEmpty(predictions);
      predictor.predict(predictions, files.missing == Missing.DROP);
    }
    if (model.loss().equals("logistic")) {
      input.notes.add("the probability is that of class " + Input.quote(model.classes().get(1)));
    }
    notFinite = predictions.notFinite();
    if (notFinite > 0) {
      input.notes.add(
          "the model has no finite value for " + notFinite + " row(s), which are left empty");
    }
  }
}
