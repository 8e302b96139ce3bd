package dev.nadir.model;

import dev.nadir.glm.family.Link;
import dev.nadir.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Predicts from an intercept and one coefficient per feature of each column. */
final class LinearPredictor implements Predictor {
  final Link link;
  final double intercept;
  final double[] coefficients;

  private final List<Column> columns;

  /** Where each column's features begin, then where the last one's end. */
  private final int[] starts;

  LinearPredictor(List<Column> columns, double intercept, double[] coefficients, Link link) {
    this.columns = List.copyOf(columns);
    this.intercept = Require.finite("the intercept", intercept);
    this.coefficients = Require.finite("coefficients", coefficients);
    this.link = link;
    starts = new int[columns.size() + 1];
    for (int c = 0; c < columns.size(); c++) {
      starts[c + 1] = starts[c] + columns.get(c).width();
    }
    Require.sameSize("the columns' features", starts[columns.size()], coefficients.length);
  }

  /** Returns a copy with an offset as the column at this position. */
  LinearPredictor withOffset(int position, String name) {
    List<Column> all = new ArrayList<>(columns);
    all.add(position, Column.number(name));
    int at = starts[position];
    double[] more = Arrays.copyOf(coefficients, coefficients.length + 1);
    System.arraycopy(coefficients, at, more, at + 1, coefficients.length - at);
    more[at] = 1;
    return new LinearPredictor(all, intercept, more, link);
  }

  /** Reads the link, which must be one of these. */
  static Link link(JsonFields fields, Link... allowed) {
    String id = fields.text("link");
    List<String> ids = Arrays.stream(allowed).map(Link::id).toList();
    Require.that(
        ids.contains(id),
        "'link' must be "
            + String.join(", ", ids.subList(0, ids.size() - 1))
            + " or "
            + ids.get(ids.size() - 1));
    return allowed[ids.indexOf(id)];
  }

  static LinearPredictor read(JsonFields fields) {
    Link link = link(fields, Link.IDENTITY, Link.LOGIT, Link.LOG);
    List<Column> columns = new ArrayList<>();
    List<double[]> coefficients = new ArrayList<>();
    for (JsonFields entry : fields.objects("columns")) {
      Column column = Column.read(entry);
      columns.add(column);
      double[] own = entry.numbers("coefficients");
      Require.sameSize("the coefficients of '" + column.name() + "'", own.length, column.width());
      coefficients.add(own);
      entry.requireAllRead();
    }
    return new LinearPredictor(
        columns,
        fields.number("intercept"),
        coefficients.stream().flatMapToDouble(Arrays::stream).toArray(),
        link);
  }

  @Override
  public void describe(Map<String, Object> fields) {
    List<Object> entries = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      entries.add(
          columns
              .get(c)
              .describe(
                  Map.of(
                      "coefficients", Arrays.copyOfRange(coefficients, starts[c], starts[c + 1]))));
    }
    fields.put("kind", "linear");
    fields.put("link", link.id());
    fields.put("intercept", intercept);
    fields.put("columns", entries);
  }

  @Override
  public boolean isOffset(int c) {
    Column column = columns.get(c);
    return column.levels().isEmpty() && !column.hasMeans() && coefficients[starts[c]] == 1;
  }

  @Override
  public Predictor linear() {
    return new LinearPredictor(columns, intercept, coefficients, Link.IDENTITY);
  }

  @Override
  public int formatVersion() {
    return link == Link.LOG ? 2 : 1;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public double predict(double[] values) {
    double z = intercept;
    for (int c = 0; c < values.length; c++) {
      z += term(c, values[c]);
    }
    return link.mean(z);
  }

  @Override
  public double predict(int[] positions, double[] values) {
    double z = intercept;
    for (int k = 0; k < positions.length; k++) {
      z += term(positions[k], values[k]);
    }
    return link.mean(z);
  }

  private double term(int c, double value) {
    Column column = columns.get(c);
    if (!Double.isNaN(value)) {
      return column.levels().isEmpty()
          ? coefficients[starts[c]] * value
          : coefficients[starts[c] + (int) value];
    }
    double sum = 0;
    for (int k = 0; k < column.means.length; k++) {
      sum += coefficients[starts[c] + k] * column.means[k];
    }
    return sum;
  }
}
