package dev.nadir.cli.data;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name a data file and its target, for a command that needs a few columns. */
public final class ColumnFlags {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "The data file, perhaps gzipped; - is standard input.")
  Path file;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The column to fit (default: y or target, else the last). In fit, several between commas share their features.")
  @Nullable String target;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "The column of row weights.")
  @Nullable String weights;

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description = "drop rows with missing values, or use the mean (default: refuse them).")
  @Nullable Missing missing;

  @Mixin final LayoutFlags layout = new LayoutFlags();

  /**
   * Reads the target, the weights and, as features, the other columns whose names are wanted. These
   * must hold numbers; the rest may hold anything.
   */
  public Dataset load(Predicate<String> wanted) {
    return load(wanted, null);
  }

  /**
   * As {@link #load(Predicate)}, with the column that {@code --sigma} names as one more feature.
   */
  public Dataset load(Predicate<String> wanted, @Nullable String sigma) {
    return Input.read(
        file,
        input -> {
          if (LibsvmRows.recognises(input)) {
            throw input.error("this command needs CSV, TSV or .npy, but the file is LIBSVM");
          }
          Rows rows = layout.rows(input);
          ColumnRoles roles = new ColumnRoles(input, rows.names(), weights, null);
          int errors = roles.find("--sigma", sigma);
          roles.chooseTarget(target, Set.of(errors));
          roles.chooseFeatures(c -> c == errors || wanted.test(rows.names().get(c)));
          return new TableReader(input, rows, roles, missing, TargetReader.ofNumbers()).read();
        });
  }
}
