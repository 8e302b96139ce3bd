package dev.nadir.io.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.nadir.io.Option;
import dev.nadir.io.Separator;
import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** The rows of a text table. */
public final class CsvRows implements RowSource {
  private static final String WITHOUT_QUOTES = ", or if no cell is meant to be quoted say {remedy}";

  private final Input input;
  private final CsvLayout layout;
  private final CsvCells cells = new CsvCells();
  private final Records records;
  private final Set<Long> skippedLines;
  private final boolean doubtsQuotes;
  private final int linesBefore, width;
  private int lastCount;
  private boolean lastSwallowed, hasRows;
  private long lastLine, comments, firstComment;

  public CsvRows(Input input, Settings settings) throws IOException {
    this.input = input;
    layout = new CsvLayout(input, settings);
    width = layout.head.names.size();
    skippedLines = settings.skippedLines();
    doubtsQuotes = !settings.has(Option.QUOTES);
    linesBefore = layout.comments.leading.size();
    lastLine = linesBefore;
    BufferedReader text = input.text();
    for (int line = 0; line < linesBefore; line++) {
      text.readLine();
    }
    records = Records.of(layout.split.separator, settings, layout.comments.rest, text, cells);
  }

  static Fault malformed(Input input, long lineBefore) {
    return input
        .fault(
            (lineBefore == 0 ? "the first row" : "the row after line " + lineBefore)
                + " is malformed; check its quotes"
                + WITHOUT_QUOTES)
        .settledBy(Settings.of(Option.QUOTES, false));
  }

  @Override
  public List<String> names() {
    return layout.head.names;
  }

  @Override
  public boolean hasNames() {
    return layout.head.hasNames;
  }

  @Override
  public boolean next() throws IOException {
    try {
      while (records.next()) {
        if (!cells.isBlank()
            && !((cells.count != width || !hasRows) && cells.isRule())
            && isRow()) {
          hasRows = true;
          return true;
        }
      }
    } catch (CsvParseException e) {
      throw malformed(input, lastLine).refusal();
    }
    if (records.endsInQuotes() && !lastSwallowed) {
      input.problems.add(
          badQuote(lastLine, lastCount - 1, "a quote opens here and never closes; correct it"));
    }
    if (comments > 0) {
      input.notes.add(
          "skipped " + comments + " comment(s) among the rows, the first on line " + firstComment);
    }
    return false;
  }

  private boolean isRow() {
    lastLine = line();
    lastCount = cells.count;
    lastSwallowed =
        doubtsQuotes
            && cells.brokenCell >= 0
            && StrayQuotes.swallowRows(
                cells, cells.brokenCell, Records.character(layout.split.separator), width);
    if (lastSwallowed) {
      input.problems.add(
          StrayQuotes.class,
          badQuote(
              lastLine,
              cells.brokenCell,
              "a quote opens here and swallows the rows below it, unless {quotes true} says that they are one cell; correct it"));
      return false;
    } else if (lastLine <= layout.head.lastLine || skippedLines.contains(lastLine)) {
      return false;
    } else if (cells.beginsWithHash() && layout.split.isComment(cells.text(0), cells.count)) {
      firstComment = comments++ == 0 ? lastLine : firstComment;
      return false;
    } else if (cells.count == width) {
      return true;
    }
    input.problems.add(
        CsvRows.class,
        input
            .fault(
                this,
                lastLine,
                Math.min(width, cells.count),
                "the row has "
                    + cells.count
                    + " cells, but the first has "
                    + width
                    + "; correct it, or leave it out with {remedy}")
            .settledBy(Settings.of(Option.SKIP_LINES, lastLine)));
    return false;
  }

  private Fault badQuote(long line, int column, String message) {
    return input
        .fault(this, line, column, message + WITHOUT_QUOTES)
        .settledBy(Settings.of(Option.QUOTES, false));
  }

  @Override
  public double number(int column, char mark) {
    return cells.simpleNumber(column, mark);
  }

  @Override
  public String text(int column) {
    return cells.text(column);
  }

  @Override
  public long line() {
    return cells.line + linesBefore;
  }

  @Override
  public String lineWord() {
    return "line";
  }

  @Override
  public List<List<String>> sample() {
    return layout.head.data;
  }

  @Override
  public boolean pointIsAmbiguous() {
    return layout.split.separator == Separator.SEMICOLON;
  }
}
