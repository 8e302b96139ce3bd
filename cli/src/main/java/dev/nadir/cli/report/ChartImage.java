package dev.nadir.cli.report;

import dev.nadir.cli.report.Chart.Style;
import dev.nadir.linalg.Dense;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a chart's plot and ticks with XChart; {@link FigureHtml} adds the names. */
final class ChartImage {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 310;
  private static final int PIXEL_RATIO = 2;
  private static final int MAX_POINTS = 5000;

  /** Above this many, markers are drawn small, so that they leave a line visible. */
  private static final int CROWD = 500;

  /** From back to front. */
  private static final List<Style> LAYERS =
      List.of(Style.BAND, Style.BACKGROUND, Style.POINTS, Style.LINE);

  private static final BasicStroke THICK = stroke(2, null);
  private static final BasicStroke THIN = stroke(1, null);
  private static final BasicStroke DASHED = stroke(1.3f, new float[] {7, 4});
  private static final BasicStroke DOTTED = stroke(1.6f, new float[] {1.6f, 3});

  private ChartImage() {}

  static Optional<byte[]> png(Chart chart) {
    org.knowm.xchart.internal.chartpart.Chart<? extends AxesChartStyler, ?> drawn =
        chart.categories.isEmpty() ? curves(chart) : bars(chart);
    if (drawn.getSeriesMap().isEmpty()) {
      return Optional.empty();
    }
    AxesChartStyler style = drawn.getStyler();
    style
        .setXAxisLogarithmic(chart.logX)
        .setYAxisLogarithmic(chart.logY)
        .setPlotGridLinesColor(new Color(0xe3e8ee));
    style.setChartBackgroundColor(Color.WHITE).setLegendVisible(false);
    BufferedImage image =
        new BufferedImage(PIXEL_RATIO * WIDTH, PIXEL_RATIO * HEIGHT, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXEL_RATIO, PIXEL_RATIO);
    drawn.paint(graphics, WIDTH, HEIGHT);
    graphics.dispose();
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    // The file cache adds a shutdown hook, which fails after Ctrl-C.
    ImageIO.setUseCache(false);
    try {
      ImageIO.write(image, "png", png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(png.toByteArray());
  }

  private static XYChart curves(Chart chart) {
    XYChart drawn = new XYChart(WIDTH, HEIGHT);
    drawn.getStyler().setErrorBarsColor(Color.LIGHT_GRAY);
    for (Style layer : LAYERS) {
      for (Chart.Series series : chart.series) {
        int[] shown = series.style == layer ? shown(chart, series) : new int[0];
        if (shown.length > 0) {
          draw(drawn, series, shown);
        }
      }
    }
    if (!drawn.getSeriesMap().isEmpty()) {
      drawMarks(drawn, chart);
      roundTicks(drawn);
    }
    return drawn;
  }

  private static int[] shown(Chart chart, Chart.Series series) {
    int[] drawable =
        IntStream.range(0, series.x.length)
            .filter(i -> fits(series.x[i], chart.logX))
            .filter(i -> fits(series.y[i], chart.logY))
            .filter(i -> series.style != Style.BAND || Double.isFinite(series.errors[i]))
            .toArray();
    return extremes(drawable, series.y);
  }

  /**
   * Thins a long series to the lowest and highest of each run of points, so that no spike is lost.
   */
  static int[] extremes(int[] points, double[] y) {
    if (points.length <= MAX_POINTS) {
      return points;
    }
    int run = 2 * (points.length / MAX_POINTS + 1);
    IntStream.Builder kept = IntStream.builder();
    for (int from = 0; from < points.length; from += run) {
      int lowest = points[from], highest = lowest;
      for (int k = from; k < Math.min(from + run, points.length); k++) {
        lowest = y[points[k]] < y[lowest] ? points[k] : lowest;
        highest = y[points[k]] > y[highest] ? points[k] : highest;
      }
      kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
    }
    return kept.build().toArray();
  }

  private static void draw(XYChart drawn, Chart.Series series, int[] shown) {
    double[] x = Dense.pick(series.x, shown), y = Dense.pick(series.y, shown);
    double[] errors = series.errors.length == 0 ? null : Dense.pick(series.errors, shown);
    if (series.style == Style.BAND && errors != null) {
      double[] outline = thereAndBack(Dense.plus(y, 1, errors), Dense.plus(y, -1, errors));
      add(drawn, series, thereAndBack(x, x), outline, null)
          .setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea)
          .setLineStyle(THIN);
    } else if (series.style == Style.POINTS || shown.length == 1) {
      add(drawn, series, x, y, errors)
          .setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter)
          .setMarker(SeriesMarkers.CIRCLE);
      drawn.getStyler().setMarkerSize(shown.length > CROWD ? 2 : 5);
    } else {
      add(drawn, series, x, y, null).setLineStyle(series.style == Style.LINE ? THICK : THIN);
    }
  }

  /** Each mark spans what has been drawn. */
  private static void drawMarks(XYChart drawn, Chart chart) {
    Collection<XYSeries> data = drawn.getSeriesMap().values();
    double[] span = {
      data.stream().mapToDouble(XYSeries::getYMin).min().orElseThrow(),
      data.stream().mapToDouble(XYSeries::getYMax).max().orElseThrow()
    };
    for (Chart.Series series : chart.series) {
      if (series.isMark() && fits(series.x[0], chart.logX)) {
        add(drawn, series, Dense.filled(2, series.x[0]), span, null)
            .setLineStyle(series.style == Style.MARK ? DASHED : DOTTED);
      }
    }
  }

  /**
   * XChart puts ticks on the data's own values if those are evenly spaced, as rows are, and the
   * labels then collide. One unseen point at an irrational position makes it choose round numbers.
   */
  private static void roundTicks(XYChart drawn) {
    XYSeries first = drawn.getSeriesMap().values().iterator().next();
    double[] x = {first.getXMin() + (first.getXMax() - first.getXMin()) / Math.PI};
    double[] y = {first.getYMin() + (first.getYMax() - first.getYMin()) / Math.PI};
    drawn.addSeries("unseen", x, y).setMarker(SeriesMarkers.NONE);
  }

  private static XYSeries add(
      XYChart drawn, Chart.Series series, double[] x, double[] y, double @Nullable [] errors) {
    // XChart refuses a name twice, and shows none of these.
    XYSeries added = drawn.addSeries("s" + drawn.getSeriesMap().size(), x, y, errors);
    Color colour = new Color(series.colour);
    added.setMarker(SeriesMarkers.NONE).setMarkerColor(colour);
    added.setLineColor(colour).setFillColor(colour);
    return added;
  }

  private static double[] thereAndBack(double[] there, double[] back) {
    double[] both = new double[2 * there.length];
    Arrays.setAll(both, i -> i < there.length ? there[i] : back[both.length - 1 - i]);
    return both;
  }

  private static CategoryChart bars(Chart chart) {
    CategoryChart drawn = new CategoryChart(WIDTH, HEIGHT);
    drawn.getStyler().setXAxisLabelRotation(30);
    for (Chart.Series series : chart.series) {
      drawn
          .addSeries(
              series.name,
              chart.categories,
              Arrays.stream(series.y).map(y -> Double.isFinite(y) ? y : 0).boxed().toList())
          .setFillColor(new Color(series.colour));
    }
    return drawn;
  }

  private static boolean fits(double value, boolean logarithmic) {
    return Double.isFinite(value) && (value > 0 || !logarithmic);
  }

  private static BasicStroke stroke(float width, float @Nullable [] dashes) {
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }
}
