package dev.nadir.cli.fit;

import static dev.nadir.io.internal.TargetReader.COX;
import static dev.nadir.io.internal.TargetReader.MULTINOMIAL;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.HuberFlag;
import dev.nadir.internal.Require;
import dev.nadir.io.Dataset;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.model.Glm;
import dev.nadir.model.Lasso;
import dev.nadir.model.LinearModel;
import dev.nadir.model.Robust;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose a loss from the register of families. */
final class LossFlags {
  private static final String SQUARED = "squared", HUBER = "huber", QUANTILE = "quantile";

  private static final List<String> ALL =
      Stream.concat(Glm.losses().stream(), Stream.of(MULTINOMIAL, COX)).toList();

  /** The names for the help and the shell's completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ALL.iterator();
    }
  }

  private String id = SQUARED;

  @Option(
      names = "--quantile",
      paramLabel = "Q",
      description =
          "For --loss quantile: the share of the targets below the prediction (default 0.5).")
  private @Nullable Double quantile;

  @Option(
      names = "--outputs",
      paramLabel = "HOW",
      description =
          "grouped: a feature enters for all classes or targets, or none (the default for targets); entrywise: for each alone.")
  private @Nullable Outputs outputs;

  private enum Outputs {
    GROUPED,
    ENTRYWISE
  }

  @Mixin private final HuberFlag huber = new HuberFlag();

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: " + SQUARED + ").")
  void loss(String name) {
    id = name.toLowerCase(Locale.ROOT);
    if (!ALL.contains(id)) {
      throw new BadInput(
          "--loss must be one of " + String.join(", ", ALL) + ", but is '" + name + "'");
    }
  }

  void check(boolean basisPursuit, boolean hasEvents) {
    Require.that(
        id.equals(COX) == hasEvents,
        hasEvents
            ? "--event needs --loss cox"
            : "--loss cox needs --event COLUMN, which tells events from censoring");
    if (quantile != null) {
      Require.that(id.equals(QUANTILE), "--quantile needs --loss quantile");
      Require.strictlyBetween("--quantile", quantile, 0, 1);
    }
    huber.check(id.equals(HUBER));
    Require.that(
        !basisPursuit || id.equals(SQUARED), "--basis-pursuit fits exactly, so it takes no --loss");
  }

  String id() {
    return id;
  }

  /** Returns the quantile that is fitted, or null. */
  @Nullable Double quantile() {
    return id.equals(QUANTILE) ? Objects.requireNonNullElse(quantile, 0.5) : null;
  }

  /** Only {@link Lasso} offers basis pursuit, and only {@link Robust} a width or quantile. */
  LinearModel<?> model(Dataset data) {
    DataMatrix x = data.features();
    double[] y = data.target();
    if (data.targets().size() > 1 || id.equals(MULTINOMIAL)) {
      Glm model = several(data);
      return outputs == null ? model : model.groupedOutputs(outputs == Outputs.GROUPED);
    }
    Require.that(outputs == null, "--outputs needs --loss multinomial, or several targets");
    return switch (id) {
      case SQUARED -> Lasso.of(x, y);
      case HUBER -> huber.isAuto() ? Robust.huber(x, y) : Robust.huber(x, y, huber.width());
      case QUANTILE -> Robust.quantile(x, y, Objects.requireNonNull(quantile()));
      case COX -> Glm.cox(x, y, Objects.requireNonNull(data.events()));
      default -> Glm.of(id, x, y);
    };
  }

  private Glm several(Dataset data) {
    if (data.targets().size() > 1) {
      Require.that(id.equals(SQUARED), "several targets take only the squared loss");
      return Glm.multiTarget(data.features(), data.targets());
    }
    List<String> classes = data.classes();
    return Glm.multinomial(
        data.features(),
        Arrays.stream(data.target()).mapToObj(code -> classes.get((int) code)).toList(),
        classes);
  }
}
