package dev.nadir.cli.report;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A result as one HTML page that loads nothing and runs no script. */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1d2733; background: #fff;
             max-width: 1240px; margin: 1.5rem auto; padding: 0 1rem }
      h1 { font-size: 1.4rem; margin: 0 }
      h2 { font-size: 1rem; margin: 0 0 .3rem }
      dl { display: flex; flex-wrap: wrap; gap: .6rem 2rem }
      dt { color: #5b6876; font-size: .8rem }
      dd { margin: 0; font-weight: 600 }
      .note { border-left: 4px solid #e69f00; padding: .3rem .8rem; background: #fdf6e7 }
      .panels { display: flex; flex-wrap: wrap; gap: 1.5rem 2rem; margin: 1.5rem 0;
                align-items: flex-start }
      .panels > div { max-width: 100%; max-height: 32rem; overflow: auto }
      img { max-width: 100% }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .15rem .8rem; text-align: right; border-bottom: 1px solid #e3e8ee }
      th:first-child, td:first-child { text-align: left }
      </style>
      """;

  private HtmlReport() {}

  public static String render(String title, Printout printout) {
    StringBuilder page = new StringBuilder(HEAD);
    page.append(element("title", title)).append(element("h1", title)).append("\n<dl>");
    for (Map.Entry<String, String> fact : printout.facts.entrySet()) {
      page.append("<div>").append(element("dt", fact.getKey()));
      page.append(element("dd", fact.getValue())).append("</div>\n");
    }
    page.append("</dl>\n");
    for (String note : printout.notes()) {
      page.append("<p class=\"note\">").append(escape(note)).append("</p>\n");
    }
    page.append("<section class=\"panels\">\n");
    for (Supplier<Chart> supplier : printout.charts) {
      Chart chart = supplier.get();
      page.append("<div>")
          .append(element("h2", chart.title))
          .append(picture(chart))
          .append("</div>\n");
    }
    page.append("</section>\n<section class=\"panels\">\n");
    for (Supplier<Table> table : printout.tables) {
      appendTable(page, table.get().lines);
    }
    return page.append("</section>\n</html>\n").toString();
  }

  private static String picture(Chart chart) {
    return ChartImage.png(chart)
        .map(
            png ->
                "<img width=\""
                    + ChartImage.WIDTH
                    + "\" alt=\""
                    + escape(chart.title)
                    + "\" src=\"data:image/png;base64,"
                    + Base64.getEncoder().encodeToString(png)
                    + "\">")
        .orElse("<p>Nothing to draw.</p>");
  }

  private static void appendTable(StringBuilder page, List<List<String>> lines) {
    page.append("<div><table>\n");
    for (int row = 0; row < lines.size(); row++) {
      page.append("<tr>");
      for (String cell : lines.get(row)) {
        page.append(element(row == 0 ? "th" : "td", cell));
      }
      page.append("</tr>\n");
    }
    page.append("</table></div>\n");
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
