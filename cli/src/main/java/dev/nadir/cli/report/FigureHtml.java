package dev.nadir.cli.report;

import static dev.nadir.cli.report.Html.element;
import static dev.nadir.cli.report.Html.escape;
import static dev.nadir.cli.report.Html.label;

import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes a figure. Names stay out of the picture: the browser has fonts for more scripts than the
 * JVM, and there a long name cannot crowd out the plot.
 */
final class FigureHtml {
  private static final int BAR_DIGITS = 3;

  private FigureHtml() {}

  static String render(Figure figure) {
    if (figure instanceof Ranking ranking) {
      return figure(ranking.title(), bars(ranking), ranking.caption());
    }
    Chart chart = (Chart) figure;
    String body =
        ChartImage.png(chart).map(png -> plot(chart, png)).orElse("<p>Nothing to draw.</p>");
    return figure(chart.title, body, chart.caption);
  }

  private static String figure(String title, String body, String caption) {
    return "<figure>"
        + element("h2", title)
        + body
        + (caption.isEmpty() ? "" : element("figcaption", caption))
        + "</figure>\n";
  }

  private static String plot(Chart chart, byte[] png) {
    return label("y", chart.yLabel)
        + "<img alt=\""
        + escape(chart.title)
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(png)
        + "\">"
        + label("x", chart.xLabel)
        + legend(chart);
  }

  private static String legend(Chart chart) {
    if (chart.series.size() == 1 && chart.yLabel.startsWith(chart.series.get(0).name)) {
      return "";
    }
    return chart.series.stream()
        .map(
            series ->
                "<li><i class=\"%s\" style=\"color:#%06x\"></i>%s</li>"
                    .formatted(
                        series.style.name().toLowerCase(Locale.ROOT),
                        series.colour,
                        series.isMark() ? escape(series.name) : label("name", series.name)))
        .distinct()
        .collect(Collectors.joining("", "<ul>", "</ul>"));
  }

  private static String bars(Ranking ranking) {
    double low = 0, high = 0;
    for (Map.Entry<String, Double> bar : ranking.bars()) {
      low = Math.min(low, bar.getValue());
      high = Math.max(high, bar.getValue());
    }
    StringBuilder html = new StringBuilder("<div class=\"ranking\">\n");
    for (Map.Entry<String, Double> bar : ranking.bars()) {
      double value = bar.getValue();
      html.append(label("name", bar.getKey()))
          .append(
              String.format(
                  Locale.ROOT,
                  "<div><b class=\"%s\" style=\"margin-left:%.1f%%;width:%.1f%%\"></b></div>",
                  value < 0 ? "negative" : "positive",
                  (Math.min(0, value) - low) / (high - low) * 100,
                  Math.abs(value) / (high - low) * 100))
          .append(element("span", Printout.number(value, BAR_DIGITS)))
          .append('\n');
    }
    return html.append("</div>").toString();
  }
}
