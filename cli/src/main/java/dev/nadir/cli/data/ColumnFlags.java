package dev.nadir.cli.data;

import static dev.nadir.cli.data.LayoutFlags.given;
import static dev.nadir.io.Option.MISSING;
import static dev.nadir.io.Option.TARGET;
import static dev.nadir.io.Option.WEIGHTS;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.io.DataFile;
import dev.nadir.io.Dataset;
import dev.nadir.io.Missing;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name a data file and its target, for a command that needs a few columns. */
public final class ColumnFlags {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description =
          "A text table, JSON lines, .xlsx, Parquet, .npy, .npz, Matrix Market or LIBSVM; - is standard input.")
  private Path file;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The column to fit (default: y or target, else the last). In fit, several between commas share their features.")
  private @Nullable String target;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "The column of row weights.")
  private @Nullable String weights;

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description = "drop rows with missing values, or use the mean (default: refuse them).")
  private @Nullable Missing missing;

  @Mixin private final LayoutFlags layout = new LayoutFlags();

  public DataFile file() {
    return DataFile.of(file)
        .with(given(TARGET, target))
        .with(given(WEIGHTS, weights))
        .with(given(MISSING, missing))
        .with(layout.settings());
  }

  /** Reads a file for a command that takes one target. */
  public static Dataset readOneTarget(DataFile file) {
    Dataset data = file.read();
    if (data.targets().size() > 1) {
      throw new BadInput("--target must name one column here; only fit takes several");
    }
    return data;
  }
}
