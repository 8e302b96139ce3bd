package dev.nadir.cli.data;

import static dev.nadir.cli.data.LayoutFlags.given;
import static dev.nadir.io.Option.CATEGORICAL;
import static dev.nadir.io.Option.EVENT;
import static dev.nadir.io.Option.FEATURES;
import static dev.nadir.io.Option.FOLDS;
import static dev.nadir.io.Option.IGNORE;
import static dev.nadir.io.Option.OFFSET;

import dev.nadir.io.DataFile;
import dev.nadir.io.Dataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that name a data file and its columns, for a command that uses them all. */
public final class DataFlags {
  @Mixin private final ColumnFlags table = new ColumnFlags();

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "The target, as .npy or one value per line.")
  private @Nullable Path labels;

  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      description = "A column to add to the linear predictor, such as the logarithm of exposure.")
  private @Nullable String offset;

  @Option(
      names = "--event",
      paramLabel = "COLUMN",
      description = "For --loss cox, whose target is the time: 1 for an event, 0 for censoring.")
  private @Nullable String event;

  @Option(
      names = "--folds",
      paramLabel = "COLUMN",
      description =
          "Labels whose rows stay in one fold of the cross-validation; up to 20 are a fold each.")
  private @Nullable String folds;

  @Option(
      names = "--features",
      paramLabel = "COLUMN",
      split = ",",
      description = "The only columns to predict from (default: all the others).")
  private List<String> features = new ArrayList<>();

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to leave out.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to one-hot encode whatever they hold (default: those of text).")
  private List<String> categorical = new ArrayList<>();

  public boolean hasEvents() {
    return event != null;
  }

  public boolean hasFolds() {
    return folds != null;
  }

  /** Reads every feature. The target must suit the loss; classes are numbered from 0. */
  public Dataset load(String loss) {
    DataFile file =
        table
            .file()
            .loss(loss)
            .with(given(OFFSET, offset))
            .with(given(EVENT, event))
            .with(given(FOLDS, folds))
            .with(given(FEATURES, features))
            .with(given(IGNORE, ignored))
            .with(given(CATEGORICAL, categorical));
    return (labels == null ? file : file.labels(labels)).read();
  }
}
