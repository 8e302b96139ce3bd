package dev.nadir.cli.predict;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Measures;
import dev.nadir.glm.family.Response;
import dev.nadir.io.DataException;
import dev.nadir.io.internal.Events;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Labels;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.metrics.Quality;
import dev.nadir.model.SavedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What happened in each row, beside a model's linear predictors for it. */
final class Outcomes {
  /** A cell, its number or NaN, whether it is missing, and how to refuse it. */
  record Cell(String text, double number, boolean missing, Function<String, DataException> error) {}

  private final SavedModel model;
  private final TargetReader rule;
  private final Labels classes;
  private final List<DoubleStream.Builder> targets, predictors;
  private final DoubleStream.Builder weights = DoubleStream.builder(),
      offsets = DoubleStream.builder();
  private final List<Boolean> events = new ArrayList<>();
  private int rows;

  Outcomes(SavedModel model) {
    this.model = model;
    rule = new TargetReader(model.loss());
    classes = Labels.of(model.classes());
    targets = Stream.generate(DoubleStream::builder).limit(targetCount(model)).toList();
    predictors =
        Stream.generate(DoubleStream::builder)
            .limit(Math.max(1, model.outputNames().size()))
            .toList();
  }

  static int targetCount(SavedModel model) {
    return model.classes().isEmpty() ? Math.max(1, model.outputNames().size()) : 1;
  }

  int rows() {
    return rows;
  }

  /** Takes predictors that include the offset. */
  void add(double[] z, double offset, List<Cell> own, @Nullable Cell weight, @Nullable Cell event) {
    if (!Arrays.stream(z).allMatch(Double::isFinite)) {
      throw own.get(0).error.apply("the model has no finite prediction for this row; leave it out");
    }
    offsets.add(offset);
    for (int k = 0; k < own.size(); k++) {
      targets.get(k).add(target(own.get(k)));
    }
    if (weight != null && !(weight.number >= 0)) {
      throw weight.error.apply(
          "a weight must be a number that is not negative, but is " + Input.quote(weight.text));
    }
    weights.add(weight == null ? 1 : weight.number);
    if (event != null) {
      events.add(Events.parse(event.text, event.number, event.error));
    }
    for (int a = 0; a < z.length; a++) {
      predictors.get(a).add(z[a] - offset);
    }
    rows++;
  }

  private double target(Cell cell) {
    if (model.classes().isEmpty()) {
      return rule.number(cell::text, cell.number, cell.error);
    }
    int code = classes.find(cell.text, cell.number);
    boolean proportion =
        model.outputNames().isEmpty()
            && classes.find("0", 0) == 0
            && classes.find("1", 1) == 1
            && cell.number > 0
            && cell.number < 1;
    if (code < 0 && !proportion) {
      throw cell.error.apply(
          Input.quote(cell.text)
              + " is not among the model's classes, "
              + Input.quote(model.classes()));
    }
    return proportion ? cell.number : code;
  }

  /** May be called once. */
  Quality quality() {
    double[][] y =
        targets.stream().map(values -> values.build().toArray()).toArray(double[][]::new);
    double[] z = predictors.stream().flatMapToDouble(DoubleStream.Builder::build).toArray(),
        given = weights.build().toArray();
    if (!(Arrays.stream(given).sum() > 0)) {
      throw new BadInput("no row has a positive weight");
    }
    try (Backend host = Backends.open("scalar")) {
      return new Measures(
              family(y), new Response(y[0], given, offsets.build().toArray(), true), z, host)
          .quality();
    }
  }

  private Family family(double[][] y) {
    boolean[] happened = new boolean[events.size()];
    for (int i = 0; i < happened.length; i++) {
      happened[i] = events.get(i);
    }
    return switch (model.loss()) {
      case TargetReader.COX -> Families.cox(y[0], happened);
      case TargetReader.MULTINOMIAL -> Families.multinomial(model.classes());
      case "quantile" -> Families.quantile(model.quantile().orElseThrow());
      default ->
          y.length > 1 ? Families.multiTarget(model.outputNames(), y) : Families.byId(model.loss());
    };
  }
}
