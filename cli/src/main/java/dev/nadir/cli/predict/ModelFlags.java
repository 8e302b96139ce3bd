package dev.nadir.cli.predict;

import dev.nadir.cli.data.LayoutFlags;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.internal.Require;
import dev.nadir.io.Missing;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.Totals;
import dev.nadir.model.SavedModel;
import dev.nadir.solve.Status;
import java.io.IOException;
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
      description = "The data file, perhaps gzipped; - is standard input.")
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

  @Mixin private final LayoutFlags layout = new LayoutFlags();

  Settings settings() {
    return Settings.NONE.plus(layout.settings());
  }

  /** Opens a table. A model that was fitted to a row of totals has its label as a level. */
  Rows rows(Input input, SavedModel model) throws IOException {
    Settings settings = settings();
    boolean knowsTotals =
        model.columns().stream()
            .flatMap(column -> column.levels().stream())
            .anyMatch(Totals::isLabel);
    return input.format().rows(input, knowsTotals ? settings.keepingTotals() : settings);
  }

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
