package dev.nadir.cli.report;

import static dev.nadir.cli.report.Html.element;
import static dev.nadir.cli.report.Html.escape;

import java.util.List;
import java.util.Map;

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
      dl { display: flex; flex-wrap: wrap; gap: .6rem 2rem; overflow-wrap: anywhere }
      dt { color: #5b6876; font-size: .8rem }
      dd { margin: 0; font-weight: 600; max-height: 6em; overflow: auto }
      .about { margin: .5rem 0; padding-bottom: .7rem; border-bottom: 1px solid #e3e8ee }
      .about dd { font-family: ui-monospace, monospace }
      .note { border-left: 4px solid #e69f00; padding: .3rem .8rem; background: #fdf6e7;
              overflow-wrap: anywhere }
      .figures { display: grid; gap: 1.5rem 2rem; margin: 1.5rem 0;
                 grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)) }
      figure { margin: 0; min-width: 0; font-size: .85rem }
      figcaption { color: #5b6876; margin-top: .3rem; overflow-wrap: anywhere }
      img { display: block; width: 100% }
      .label { display: block; overflow-wrap: anywhere; text-align: left }
      .x { text-align: center }
      ul { display: flex; flex-wrap: wrap; gap: .1rem 1rem; margin: .3rem 0 0; padding: 0 }
      li { display: flex; align-items: center; gap: .35rem; max-width: 100% }
      i { flex: none; width: 1.3rem; border-top: 3px solid }
      i.points { width: 0; border: 4px solid; border-radius: 50% }
      i.band, i.bars { border-top-width: 11px }
      i.mark { border-top: 2px dashed }
      i.second_mark { border-top: 2px dotted }
      .ranking { display: grid; grid-template-columns: fit-content(45%) 1fr auto; gap: .1rem .6rem;
                 align-items: center; text-align: right }
      .ranking b { display: block; height: .8rem; min-width: 1px; background: #0072b2 }
      .ranking .negative { background: #d55e00 }
      .tables { display: flex; flex-wrap: wrap; gap: 1.5rem 2rem; margin: 1.5rem 0;
                align-items: flex-start }
      .tables > div { max-width: 100%; max-height: 32rem; overflow: auto }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .15rem .8rem; text-align: right; border-bottom: 1px solid #e3e8ee;
               max-width: 24rem; overflow-wrap: break-word }
      th { position: sticky; top: 0; background: #fff }
      th:first-child, td:first-child { text-align: left }
      </style>
      """;

  private HtmlReport() {}

  public static String render(String title, Printout printout) {
    StringBuilder page = new StringBuilder(HEAD);
    String subject = printout.about.values().stream().findFirst().map(": "::concat).orElse("");
    page.append(element("title", title + subject)).append(element("h1", title)).append('\n');
    if (!printout.about.isEmpty()) {
      page.append(definitions("about", printout.about));
    }
    String facts = definitions("facts", printout.facts), tables = tables(printout);
    page.append(printout.tablesFirst ? notes(printout) + tables + facts : facts + notes(printout));
    page.append("<section class=\"figures\">\n");
    printout.figures.forEach(figure -> page.append(FigureHtml.render(figure.get())));
    page.append("</section>\n").append(printout.tablesFirst ? "" : tables);
    return page.append("</html>\n").toString();
  }

  private static String definitions(String cssClass, Map<String, String> values) {
    StringBuilder html = new StringBuilder("<dl class=\"" + cssClass + "\">\n");
    values.forEach(
        (label, value) ->
            html.append("<div>" + element("dt", label) + element("dd", value) + "</div>\n"));
    return html.append("</dl>\n").toString();
  }

  private static String notes(Printout printout) {
    StringBuilder html = new StringBuilder();
    printout.notes().forEach(note -> html.append("<p class=\"note\">" + escape(note) + "</p>\n"));
    return html.toString();
  }

  private static String tables(Printout printout) {
    StringBuilder html = new StringBuilder("<section class=\"tables\">\n");
    printout.tables.forEach(table -> appendTable(html, table.get().lines));
    return html.append("</section>\n").toString();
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
}
