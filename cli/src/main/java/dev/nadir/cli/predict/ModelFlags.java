package dev.nadir.cli.predict;

import dev.nadir.cli.data.Input;
import dev.nadir.cli.data.LayoutFlags;
import dev.nadir.cli.data.Missing;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.internal.Require;
import dev.nadir.model.SavedModel;
import dev.nadir.solve.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a saved model and the data to apply it to. */
final class ModelFlags {
  @Parameters(index = "0", paramLabel = "MODEL.json", description = "A model written by --save.")
  private Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "CSV, TSV, LIBSVM or .npy, perhaps gzipped; - is standard input.")
  Path dataFile;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "In a file without names, the columns that the model does not use.")
  List<String> ignored = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description =
          "For a missing value or unknown level, drop the prediction or use the training mean (default: mean if the fit did, else refuse).")
  @Nullable Missing missing;

  @Option(
      names = "--first-index",
      paramLabel = "0|1",
      description = "The LIBSVM index of the first feature (default: as in training).")
  private @Nullable Integer firstIndex;

  @Mixin final LayoutFlags layout = new LayoutFlags();

  SavedModel load(Consumer<String> notes) {
    SavedModel model = Input.read(modelFile, input -> SavedModel.load(input.bytes));
    if (firstIndex != null) {
      model = model.firstIndex(Require.between("--first-index", firstIndex.intValue(), 0, 1));
    }
    try {
      model = missing == null ? model : model.fillsMissing(missing == Missing.MEAN);
    } catch (IllegalArgumentException e) {
      throw new BadInput(e.getMessage() + "; say --missing drop instead", e);
    }
    if (model.status() != Status.CONVERGED) {
      notes.accept(
          "the model did not converge (its fit ended as "
              + model.status().id()
              + "), so its predictions may be poor");
    }
    return model;
  }
}
