package dev.nadir.model;

import dev.nadir.glm.family.Link;
import dev.nadir.internal.Require;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Predicts several outputs from the same columns, each by a linear predictor of its own. */
final class MultiPredictor implements Predictor {
  final Link link;
  final List<String> names;

  private final List<LinearPredictor> outputs;

  MultiPredictor(List<String> names, List<LinearPredictor> outputs, Link link) {
    Require.that(
        names.size() > 1 && names.stream().distinct().count() == names.size(),
        "there must be two outputs or more, with different names");
    this.names = List.copyOf(names);
    this.outputs = List.copyOf(outputs);
    this.link = link;
  }

  static MultiPredictor read(JsonFields fields) {
    Link link = LinearPredictor.link(fields, Link.IDENTITY, Link.SOFTMAX);
    List<Column> columns = new ArrayList<>();
    for (JsonFields entry : fields.objects("columns")) {
      columns.add(Column.read(entry));
      entry.requireAllRead();
    }
    List<String> names = new ArrayList<>();
    List<LinearPredictor> outputs = new ArrayList<>();
    for (JsonFields entry : fields.objects("outputs")) {
      names.add(entry.text("name"));
      outputs.add(
          new LinearPredictor(
              columns, entry.number("intercept"), entry.numbers("coefficients"), Link.IDENTITY));
      entry.requireAllRead();
    }
    return new MultiPredictor(names, outputs, link);
  }

  @Override
  public void describe(Map<String, Object> fields) {
    List<Object> entries = new ArrayList<>();
    for (int a = 0; a < names.size(); a++) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("name", names.get(a));
      entry.put("intercept", outputs.get(a).intercept);
      entry.put("coefficients", outputs.get(a).coefficients);
      entries.add(entry);
    }
    fields.put("kind", "outputs");
    fields.put("link", link.id());
    fields.put("columns", columns().stream().map(column -> column.describe(Map.of())).toList());
    fields.put("outputs", entries);
  }

  @Override
  public List<Column> columns() {
    return outputs.get(0).columns();
  }

  @Override
  public boolean isOffset(int column) {
    return outputs.stream().allMatch(output -> output.isOffset(column));
  }

  @Override
  public int formatVersion() {
    return 2;
  }

  @Override
  public Predictor linear() {
    return new MultiPredictor(names, outputs, Link.IDENTITY);
  }

  @Override
  public double predict(double[] values) {
    throw new IllegalStateException("the model has the outputs " + names + "; call predictOutputs");
  }

  @Override
  public double[] each(ToDoubleFunction<Predictor> prediction) {
    return link.means(outputs.stream().mapToDouble(prediction).toArray());
  }
}
