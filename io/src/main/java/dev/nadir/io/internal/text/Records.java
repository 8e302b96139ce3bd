package dev.nadir.io.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.nadir.io.Option;
import dev.nadir.io.Separator;
import dev.nadir.io.internal.Settings;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Iterator;
import java.util.stream.Stream;

/** Splits text into records, each of which it leaves in the same {@link CsvCells}. */
interface Records {
  /**
   * Moves to the next record, if there is one.
   *
   * @throws CsvParseException if its quotes are malformed
   */
  boolean next() throws IOException;

  /** Returns whether the text has ended within quotes. */
  boolean endsInQuotes();

  /** Takes a sample of the text, to tell whether its quotes are padded. */
  static Records of(
      Separator separator, Settings settings, String sample, BufferedReader text, CsvCells cells) {
    boolean quotes = !settings.is(Option.QUOTES, false);
    return separator == Separator.SPACE
        ? new SpacedRecords(text, quotes, cells)
        : new Delimited(character(separator), quotes, sample, text, cells);
  }

  /** Splits a text that is held whole. */
  static Records of(Separator separator, Settings settings, String text, CsvCells cells) {
    return of(separator, settings, text, new BufferedReader(new StringReader(text)), cells);
  }

  static char character(Separator separator) {
    return switch (separator) {
      case COMMA -> ',';
      case SEMICOLON -> ';';
      case TAB -> '\t';
      case PIPE -> '|';
      case SPACE -> ' ';
    };
  }

  /** Records with one character between cells. */
  final class Delimited extends FilterReader implements Records {
    /** Not a character, so no text holds it. */
    private static final char NO_QUOTE = '\uffff';

    private final CsvCells cells;
    private final Iterator<CsvCells> parser;

    /** The last visible character, since the parser lets the text's end close a quote. */
    private char last;

    private Delimited(char separator, boolean quotes, String sample, Reader text, CsvCells cells) {
      super(text);
      this.cells = cells;
      // The parser that allows this is much slower, so only files that need it get it.
      boolean padsQuotes =
          quotes
              && Stream.of(" \"", "\" ", "\t\"", "\"\t")
                  .anyMatch(pad -> pad.indexOf(separator) < 0 && sample.contains(pad));
      parser =
          CsvReader.builder()
              .fieldSeparator(separator)
              .quoteCharacter(quotes ? '"' : NO_QUOTE)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .trimWhitespacesAroundQuotes(padsQuotes)
              .build(cells, this)
              .iterator();
    }

    @Override
    public boolean next() {
      return parser.hasNext() && parser.next() != null;
    }

    @Override
    public boolean endsInQuotes() {
      return cells.quoted && last != '"';
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      int at = offset + count - 1;
      while (at >= offset && buffer[at] <= ' ') {
        at--;
      }
      last = at >= offset ? buffer[at] : last;
      return count;
    }
  }
}
