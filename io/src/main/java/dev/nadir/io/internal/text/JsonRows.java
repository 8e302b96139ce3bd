package dev.nadir.io.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.nadir.io.DataException;
import dev.nadir.io.Option;
import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Format;
import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.NumberStyle;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TypedCells;
import dev.nadir.io.internal.TypedRows;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows of JSON lines, or of one JSON array: each object is a row, and each key a column. */
public final class JsonRows extends TypedRows {
  /** The keys of this many rows name the columns; of fewer, if they are large. */
  private static final int HEAD_ROWS = 1000, HEAD_CELLS = 1 << 20, HEAD_CHARACTERS = 1 << 23;

  private static final int MAX_DEPTH = 100, MAX_STRING = 1_000_000, MAX_NUMBER = 1000;
  private static final int MAX_LATE_KEYS = 21;

  /** A longer integer may differ from its double, which matters for an identifier. */
  private static final int EXACT_DIGITS = 15;

  private static final int BYTES_PER_KEY = 1000, BYTES_PER_CHARACTER = 4;

  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_STRING)
                  .maxNumberLength(MAX_NUMBER)
                  .build())
          .build();

  private final JsonParser parser;
  private final boolean isArray;
  private final Set<Long> skippedLines;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columnOf = new HashMap<>();
  private final BitSet seen = new BitSet();
  private final Deque<TypedCells> head = new ArrayDeque<>();
  private final Set<String> lateKeys = new LinkedHashSet<>();
  private boolean inHead = true, ended;
  private long count, firstLate;

  /** The characters held for the head, or after it for the current row. */
  private long characters;

  public JsonRows(Input input, Settings settings) throws IOException {
    super(input);
    isArray = Format.afterComments(input.sample()).startsWith("[");
    skippedLines = settings.skippedLines();
    Reader text = input.text();
    parser =
        FACTORY.createParser(
            isArray || skippedLines.isEmpty() ? text : new BlankedLines(text, skippedLines));
    if (isArray) {
      parser.nextToken();
    }
    for (TypedCells row = new TypedCells(); headHasRoom() && read(row); row = new TypedCells()) {
      head.add(row);
    }
    inHead = false;
    if (names.isEmpty()) {
      throw input.error("it holds no data");
    } else if (ended && count == 1 && !input.unusable.isEmpty() && !isArray) {
      throw input.error(
          "it is one nested JSON object; write one object per row, as pandas does with orient='records'");
    }
    head.stream().limit(TableHead.SAMPLE_ROWS).forEach(this::addToSample);
  }

  private boolean headHasRoom() {
    return head.size() < HEAD_ROWS
        && (long) head.size() * names.size() < HEAD_CELLS
        && characters < HEAD_CHARACTERS;
  }

  @Override
  public boolean next() throws IOException {
    if (!head.isEmpty()) {
      cells = head.remove();
      return true;
    }
    cells.clear();
    characters = 0;
    if (read(cells)) {
      return true;
    } else if (!lateKeys.isEmpty()) {
      input.notes.add(
          "left out the key(s) "
              + Input.quote(List.copyOf(lateKeys))
              + ", first seen on "
              + lineWord()
              + " "
              + firstLate
              + "; to be a column, a key must be in the first rows, if only as null");
      lateKeys.clear();
    }
    return false;
  }

  private boolean read(TypedCells row) throws IOException {
    row.line = 0;
    try {
      JsonToken first = ended ? null : parser.nextToken();
      if (first == JsonToken.END_ARRAY && parser.nextToken() != null) {
        throw input.error(
            "more follows the end of its array; write one array, or one object a line");
      } else if (first == null || first == JsonToken.END_ARRAY) {
        ended = true;
        return false;
      }
      count++;
      row.line = isArray ? count : parser.currentTokenLocation().getLineNr();
      if (first != JsonToken.START_OBJECT) {
        throw refusal(row.line, "a row must be a JSON object, whose keys name the columns");
      }
      seen.clear();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        readField(row, key, parser.nextToken());
      }
      return true;
    } catch (JsonProcessingException e) {
      long line = row.line > 0 ? row.line : parser.currentLocation().getLineNr();
      throw refusal(isArray && row.line == 0 ? count + 1 : line, describe(e));
    }
  }

  private static String describe(JsonProcessingException e) {
    if (e instanceof StreamConstraintsException) {
      return "the JSON is beyond the limits of "
          + MAX_DEPTH
          + " levels, "
          + MAX_STRING
          + " characters a string and "
          + MAX_NUMBER
          + " a number";
    }
    // The rest of the parser's message speaks of its own settings.
    String cause = e.getOriginalMessage().split(": | \\(|\n", 2)[0].replaceAll("\\p{Cntrl}", "?");
    return "the JSON is malformed (" + cause + ")";
  }

  private DataException refusal(long line, String message) {
    Fault fault =
        input.fault(
            lineWord(),
            line,
            1,
            "",
            message + "; correct it" + (isArray ? "" : ", or leave it out with {skip-lines}"));
    return (isArray ? fault : fault.settledBy(Settings.of(Option.SKIP_LINES, line))).refusal();
  }

  private void readField(TypedCells row, String key, JsonToken token) throws IOException {
    Integer column = columnOf.get(key);
    if (column == null && inHead) {
      column = names.size();
      columnOf.put(key, column);
      names.add(key.strip());
      hold(key);
    } else if (column == null) {
      if (token != JsonToken.VALUE_NULL && lateKeys.size() < MAX_LATE_KEYS) {
        firstLate = lateKeys.isEmpty() ? row.line : firstLate;
        lateKeys.add(key);
      }
      parser.skipChildren();
      return;
    }
    if (seen.get(column)) {
      throw refusal(row.line, "the key " + Input.quote(key) + " is there twice");
    }
    seen.set(column);
    if (token.isNumeric()) {
      readNumber(row, column, token);
    } else if (token.isStructStart()) {
      parser.skipChildren();
      row.setText(column, token == JsonToken.START_ARRAY ? "[...]" : "{...}");
      if (!skippedLines.contains(row.line)) {
        markUnusable(row.line, column, "the value is nested; flatten it");
      }
    } else if (token != JsonToken.VALUE_NULL) {
      row.setText(column, hold(parser.getText()));
    }
  }

  private void readNumber(TypedCells row, int column, JsonToken token) throws IOException {
    char[] text = parser.getTextCharacters();
    int from = parser.getTextOffset(), length = parser.getTextLength();
    double value = NumberStyle.simple(text, from, from + length, '.');
    boolean needsText =
        Double.isNaN(value) || (token == JsonToken.VALUE_NUMBER_INT && length > EXACT_DIGITS);
    row.set(column, value, needsText ? hold(parser.getText()) : null);
  }

  private String hold(String text) {
    characters += text.length();
    HeapBudget.require(
        input,
        (double) BYTES_PER_CHARACTER * characters + (double) BYTES_PER_KEY * names.size(),
        "the keys and strings of its rows");
    return text;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean hasNames() {
    return true;
  }

  /** An array is often written on one line, so its elements are counted instead. */
  @Override
  public String lineWord() {
    return isArray ? "row" : "line";
  }
}
