package dev.nadir.cli.report;

import java.util.ArrayList;
import java.util.List;

/** What to draw in a report. Points that are not finite, or off a log axis, are left out. */
public final class Chart {
  enum Style {
    LINE,
    POINTS,
    BARS
  }

  /** One set of values; {@code errors} is empty or holds the half-height of each error bar. */
  static final class Series {
    final String name;
    final Style style;
    final double[] x;
    final double[] y;
    final double[] errors;

    Series(String name, Style style, double[] x, double[] y, double[] errors) {
      this.name = name;
      this.style = style;
      this.x = x;
      this.y = y;
      this.errors = errors;
    }
  }

  private static final double[] NONE = {};

  final String title;
  final String xLabel;
  final String yLabel;
  final List<Series> series = new ArrayList<>();
  List<String> categories = List.of();
  boolean logX;
  boolean logY;

  public Chart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  public Chart line(String name, double[] x, double[] y) {
    series.add(new Series(name, Style.LINE, x, y, NONE));
    return this;
  }

  public Chart points(String name, double[] x, double[] y) {
    return points(name, x, y, NONE);
  }

  public Chart points(String name, double[] x, double[] y, double[] errors) {
    series.add(new Series(name, Style.POINTS, x, y, errors));
    return this;
  }

  /** Adds one bar per category. A chart of bars has nothing else, and one list of categories. */
  public Chart bars(String name, List<String> categories, double[] heights) {
    this.categories = categories;
    series.add(new Series(name, Style.BARS, NONE, heights, NONE));
    return this;
  }
}
