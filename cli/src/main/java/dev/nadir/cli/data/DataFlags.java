package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    if (table.target != null && labels != null) {
      throw new BadInput("give --target or --labels, not both");
    }
    TargetReader targets = new TargetReader(loss);
    return Input.read(
        table.file,
        input -> {
          Dataset data = read(input, targets);
          if (data.features().rows() == 0) {
            throw input.error("it holds no rows of data");
          }
          if (targets.hasClasses) {
            targets.finish(input, data);
          }
          return data;
        });
  }

  private Dataset read(Input input, TargetReader targets) throws IOException {
    boolean moreTargets = table.target != null && table.target.startsWith("y,");
    boolean choosesColumns =
        (table.target != null && !(moreTargets && LibsvmRows.recognises(input)))
            || table.weights != null
            || !(features.isEmpty() && ignored.isEmpty() && categorical.isEmpty());
    if (LibsvmRows.recognises(input)) {
      if (choosesColumns || labels != null || table.missing != null) {
        throw input.error(
            "a LIBSVM file has its own labels, and no column to name but an --offset, --event or --folds; drop --labels, --target, --weights, --features, --ignore, --categorical and --missing");
      }
      return new LibsvmFile(input)
          .read(targets, new LibsvmFile.Names(offset, event, folds, table.target));
    }
    if (input.isArray()) {
      if (labels == null && table.target == null) {
        throw input.error("a .npy file needs --labels FILE, or a --target such as x1");
      } else if (!choosesColumns
          && offset == null
          && event == null
          && folds == null
          && table.missing == null) {
        Dataset data = Dataset.unnamed(new NpyFile(input).read(false), new double[0], input.notes);
        return withLabels(data, new BitSet(), targets);
      }
    }
    Rows rows = table.layout.rows(input);
    TableReader reader = new TableReader(input, rows, roles(input, rows), table.missing, targets);
    return withLabels(reader.read(), reader.dropped, targets);
  }

  private ColumnRoles roles(Input input, Rows rows) {
    ColumnRoles roles = new ColumnRoles(input, rows.names(), table.weights, offset);
    Set<Integer> chosen = roles.find("--features", features);
    Set<Integer> left = roles.find("--ignore", ignored);
    roles.categorical.addAll(roles.find("--categorical", categorical));
    roles.encodesText = true;
    roles.event = roles.find("--event", event);
    roles.folds = roles.find("--folds", folds);
    if (labels == null) {
      Set<Integer> taken = new HashSet<>(chosen);
      taken.addAll(left);
      taken.addAll(roles.categorical);
      taken.addAll(roles.sides());
      roles.chooseTargets(table.target, taken);
    }
    List<Integer> outcomes = new ArrayList<>(roles.moreTargets);
    Stream.of(roles.target, roles.event).filter(c -> c != ColumnRoles.NONE).forEach(outcomes::add);
    if (new HashSet<>(outcomes).size() < outcomes.size()) {
      throw input.error("--target and --event name one column twice");
    } else if (!Collections.disjoint(chosen, outcomes)) {
      throw input.error("the target cannot also be a feature; take it out of --features");
    }
    if (outcomes.contains(roles.offset)) {
      throw input.error(
          "--offset and "
              + (roles.offset == roles.event ? "--event" : "--target")
              + " name the same column");
    } else if (chosen.contains(roles.offset) || roles.categorical.contains(roles.offset)) {
      throw input.error(
          "the --offset column cannot also be a feature; take it out of --features and --categorical");
    }
    roles.chooseFeatures(
        c ->
            !left.contains(c)
                && (chosen.isEmpty()
                    ? c != roles.weights && !roles.sides().contains(c)
                    : chosen.contains(c)));
    return roles;
  }

  private Dataset withLabels(Dataset data, BitSet dropped, TargetReader targets) {
    if (labels != null) {
      double[] values = Input.read(labels, input -> LabelsFile.read(input, targets));
      int rows = data.features().rows() + dropped.cardinality();
      if (values.length != rows) {
        throw new BadInput(
            "--labels has "
                + values.length
                + " values, but "
                + table.file
                + " has "
                + rows
                + " rows");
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
