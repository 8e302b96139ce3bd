package dev.nadir.io.internal;

import dev.nadir.io.Option;
import dev.nadir.io.internal.binary.Archive;
import dev.nadir.io.internal.binary.ArrayRows;
import dev.nadir.io.internal.binary.NpyFile;
import dev.nadir.io.internal.binary.NpzFile;
import dev.nadir.io.internal.parquet.ParquetRows;
import dev.nadir.io.internal.text.CsvRows;
import dev.nadir.io.internal.text.JsonRows;
import dev.nadir.io.internal.text.LibsvmRows;
import dev.nadir.io.internal.text.MarketFile;
import dev.nadir.io.internal.xlsx.XlsxRows;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The formats of data files, told apart by their content. Each is a table or a sparse matrix. */
public enum Format {
  DELIMITED("a text table"),
  JSON("a JSON file"),
  XLSX("an Excel workbook"),
  PARQUET("a Parquet file"),
  LIBSVM("a LIBSVM file"),
  NPY("a .npy file"),
  NPZ("a sparse .npz file"),
  MARKET_ARRAY("a Matrix Market array"),
  MARKET_COORDINATE("a sparse Matrix Market file");
  static final String ZIP_MAGIC = "PK\3\4", PARQUET_MAGIC = "PAR1";

  /** How many characters at the start of a file may hold Matrix Market's banner. */
  private static final int BANNER_REACH = 32;

  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\5\6", "an empty zip archive",
          "\320\317\21\340", "an old or encrypted Excel file; save it as .xlsx or CSV",
          "PARE\25", "an encrypted Parquet file; write it without encryption",
          "BZh91AY", "compressed; unpack it with bunzip2",
          "\3757zXZ", "compressed; unpack it with unxz");

  /** What to call such a file in a message. */
  public final String noun;

  Format(String noun) {
    this.noun = noun;
  }

  static Format of(Input input) throws IOException {
    for (Map.Entry<String, String> foreign : FOREIGN.entrySet()) {
      if (input.startsWith(foreign.getKey())) {
        throw input.error("it is " + foreign.getValue());
      }
    }
    if (input.startsWith(NpyFile.MAGIC)) {
      return NPY;
    } else if (input.startsWith(ZIP_MAGIC)) {
      return new Archive(input).format();
    } else if (input.isBinary()) {
      return PARQUET;
    }
    String sample = input.sample(), start = afterComments(sample);
    if ((start.startsWith("{") || start.startsWith("["))
        && Pattern.compile("(\\[\\s*+)?\\{\\s*+[\"'}]|\\[\\s*+\\[").matcher(start).lookingAt()) {
      return JSON;
    }
    // Some writers leave out one % of the banner.
    String banner = sample.substring(0, Math.min(sample.length(), BANNER_REACH));
    if (banner.toLowerCase(Locale.ROOT).contains("%matrixmarket")) {
      return MarketFile.isArray(sample.stripLeading()) ? MARKET_ARRAY : MARKET_COORDINATE;
    }
    return LibsvmRows.recognises(sample) ? LIBSVM : DELIMITED;
  }

  /** Returns a text from its first character that is no space, nor on a line of # or //. */
  public static String afterComments(String text) {
    boolean inComment = false;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      inComment = c != '\n' && c != '\r' && (inComment || c == '#' || text.startsWith("//", at));
      if (!inComment && !Character.isWhitespace(c)) {
        return text.substring(at);
      }
    }
    return "";
  }

  /** Returns whether {@link #sparseRows} reads it. */
  public boolean isSparse() {
    return this == LIBSVM || this == NPZ || this == MARKET_COORDINATE;
  }

  /** Returns whether it holds a bare matrix, whose last column is not taken for the target. */
  public boolean isMatrix() {
    return this == NPY || this == NPZ || this == MARKET_ARRAY || this == MARKET_COORDINATE;
  }

  /** Refuses a sheet's name for a format that has no sheets. */
  public void checkSheet(Input input, boolean isNamed) {
    if (isNamed && this != XLSX) {
      throw input.error("it is " + noun + ", which has no sheets; drop {sheet}");
    }
  }

  /** Opens the file as a table. A sparse matrix is filled out with zeros, one row at a time. */
  public Rows rows(Input input, Settings settings) throws IOException {
    checkSheet(input, settings.has(Option.SHEET));
    RowSource source =
        switch (this) {
          case DELIMITED -> new CsvRows(input, settings);
          case JSON -> new JsonRows(input, settings);
          case XLSX -> {
            Libraries.require(
                input,
                "org.dhatim.fastexcel.reader.ReadableWorkbook",
                "org.dhatim:fastexcel-reader:0.20.2");
            yield XlsxRows.of(input, settings);
          }
          case PARQUET -> {
            Libraries.require(
                input,
                "blue.strategic.parquet.ParquetReader",
                "blue.strategic.parquet:parquet-floor:2.3");
            yield ParquetRows.of(input);
          }
          case NPY -> ArrayRows.of(input);
          case MARKET_ARRAY -> ArrayRows.of(new MarketFile(input).array());
          case NPZ, MARKET_COORDINATE -> ArrayRows.of(matrixRows(input));
          default -> throw input.error("a table is needed here, but it is " + noun);
        };
    return new Rows(input, source, settings);
  }

  public SparseRows sparseRows(Input input) throws IOException {
    return this == LIBSVM ? new LibsvmRows(input) : matrixRows(input);
  }

  /** Reads a format that is both sparse and a bare matrix. */
  public MatrixRows matrixRows(Input input) throws IOException {
    return this == NPZ ? NpzFile.read(input) : new MarketFile(input).coordinates();
  }
}
