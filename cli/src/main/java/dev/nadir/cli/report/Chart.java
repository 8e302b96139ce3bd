package dev.nadir.cli.report;

import java.util.ArrayList;
import java.util.List;

/** What to draw in a report. Points that are not finite, or off a log axis, are left out. */
public final class Chart implements Figure {
  enum Style {
    LINE,
    BACKGROUND,
    POINTS,
    BARS,
    BAND,
    MARK,
    SECOND_MARK
  }

  /** One set of values; {@code errors} is empty or holds the half-height of a band or error bar. */
  static final class Series {
    final String name;
    final Style style;
    final int colour;
    final double[] x;
    final double[] y;
    final double[] errors;

    Series(String name, Style style, int colour, double[] x, double[] y, double[] errors) {
      this.name = name;
      this.style = style;
      this.colour = colour;
      this.x = x;
      this.y = y;
      this.errors = errors;
    }

    boolean isMark() {
      return style == Style.MARK || style == Style.SECOND_MARK;
    }
  }

  /** Readers with a colour-vision deficiency can tell these apart too. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x882255, 0x999933
  };

  /** The most series that each get a colour of their own. */
  public static final int MAX_DISTINCT = COLOURS.length;

  private static final int BACKGROUND_COLOUR = 0xc4cad1;
  private static final int BAND_COLOUR = 0xf5d0b3;
  private static final int MARK_COLOUR = 0x1d2733;
  private static final double[] NONE = {};

  final String title;
  final String xLabel;
  final String yLabel;
  final List<Series> series = new ArrayList<>();
  List<String> categories = List.of();
  String caption = "";
  boolean logX;
  boolean logY;

  private int coloured;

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

  /** Sets a sentence to show below the chart. */
  public Chart caption(String text) {
    caption = text;
    return this;
  }

  public Chart line(String name, double[] x, double[] y) {
    return add(name, Style.LINE, nextColour(), x, y, NONE);
  }

  /** Adds a grey line behind the others. Those of one name share an entry in the legend. */
  public Chart background(String name, double[] x, double[] y) {
    return add(name, Style.BACKGROUND, BACKGROUND_COLOUR, x, y, NONE);
  }

  public Chart points(String name, double[] x, double[] y) {
    return points(name, x, y, NONE);
  }

  public Chart points(String name, double[] x, double[] y, double[] errors) {
    return add(name, Style.POINTS, nextColour(), x, y, errors);
  }

  /** Shades y ± halfWidths over increasing x. */
  public Chart band(String name, double[] x, double[] y, double[] halfWidths) {
    return add(name, Style.BAND, BAND_COLOUR, x, y, halfWidths);
  }

  /** Adds a vertical line: dashed for the first, and dotted for the second. */
  public Chart mark(String name, double x) {
    boolean first = series.stream().noneMatch(each -> each.style == Style.MARK);
    return add(
        name, first ? Style.MARK : Style.SECOND_MARK, MARK_COLOUR, new double[] {x}, NONE, NONE);
  }

  /** Adds one bar per category. A chart of bars has nothing else, and one list of categories. */
  public Chart bars(String name, List<String> categories, double[] heights) {
    this.categories = categories;
    return add(name, Style.BARS, nextColour(), NONE, heights, NONE);
  }

  private int nextColour() {
    return COLOURS[coloured++ % COLOURS.length];
  }

  private Chart add(String name, Style style, int colour, double[] x, double[] y, double[] errors) {
    series.add(new Series(name, style, colour, x, y, errors));
    return this;
  }
}
