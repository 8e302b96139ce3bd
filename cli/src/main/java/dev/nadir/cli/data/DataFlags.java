package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.kernel.DenseMatrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name a data file and its columns. */
public final class DataFlags {
  /** What marks a number's fraction. */
  enum Decimal {
    POINT(Numbers.POINT),
    COMMA(Numbers.COMMA);

    final Numbers numbers;

    Decimal(Numbers numbers) {
      this.numbers = numbers;
    }
  }

  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "CSV, TSV, LIBSVM or .npy, perhaps gzipped; - is standard input.")
  private Path file;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column to predict (default: y or target, else the last).")
  @Nullable String target;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "The target, as .npy or one value per line.")
  @Nullable Path labels;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "The column of row weights.")
  @Nullable String weights;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to leave out.")
  List<String> ignored = new ArrayList<>();

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row holds names (default: if it has a word).")
  @Nullable Boolean header;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma (default: as the file shows).")
  @Nullable Decimal decimal;

  /** Reads every feature. For classification the target is coded 0 and 1. */
  public Dataset load(boolean classification) {
    Classes classes = new Classes(classification);
    if (target != null && labels != null) {
      throw new BadInput("give --target or --labels, not both");
    }
    try (Input input = new Input(file)) {
      Dataset data = read(input, classes);
      int rows = data.features().rows();
      if (rows == 0) {
        throw input.error("it holds no rows of data");
      }
      if (labels != null) {
        data =
            new Dataset(
                data.features(),
                data.names(),
                readLabels(labels, rows, classes),
                data.weights(),
                data.notes());
      }
      if (classes.expected) {
        classes.finish(input, data);
      }
      return data;
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private Dataset read(Input input, Classes classes) throws IOException {
    boolean npy = NpyFile.recognises(input);
    if (!npy && !LibsvmFile.recognises(input)) {
      return new CsvFile(input, this).read(classes);
    }
    if (target != null || weights != null || !ignored.isEmpty()) {
      throw input.error(
          "--target, --weights and --ignore need a CSV or TSV file, with columns to name");
    }
    if (npy != (labels != null)) {
      throw input.error(
          npy
              ? "a .npy file needs --labels FILE"
              : "a LIBSVM file has its own labels; drop --labels");
    }
    if (!npy) {
      return new LibsvmFile(input).read(classes);
    }
    DenseMatrix features = new NpyFile(input).read();
    return new Dataset(
        features, Dataset.numbered(features.columns()), new double[0], null, new ArrayList<>());
  }

  private double[] readLabels(Path from, int rows, Classes classes) throws IOException {
    try (Input input = new Input(from)) {
      double[] values =
          NpyFile.recognises(input) ? arrayLabels(input, classes) : textLabels(input, classes);
      if (values.length != rows) {
        throw input.error(
            "--labels has " + values.length + " values, but " + file + " has " + rows + " rows");
      }
      return values;
    }
  }

  private static double[] arrayLabels(Input input, Classes classes) throws IOException {
    DenseMatrix array = new NpyFile(input).read();
    if (array.columns() != 1) {
      throw input.error("--labels must have one column, but has " + array.columns());
    }
    double[] values = new double[array.rows()];
    array.copyColumn(0, values);
    for (int i = 0; classes.expected && i < values.length; i++) {
      String row = "row " + (i + 1) + ": ";
      values[i] =
          classes.code(
              Double.toString(values[i]), values[i], message -> input.error(row + message));
    }
    return values;
  }

  private static double[] textLabels(Input input, Classes classes) throws IOException {
    Doubles values = new Doubles();
    BufferedReader reader = input.text();
    long count = 0;
    for (String text = reader.readLine(); text != null; text = reader.readLine()) {
      long line = ++count;
      String label = text.strip();
      double value = Numbers.plain(label);
      if (label.isEmpty()) {
        continue;
      } else if (!classes.expected && Double.isNaN(value)) {
        throw input.error(line, "1", Input.quote(label) + " is not a finite number");
      }
      values.add(
          classes.expected
              ? classes.code(label, value, message -> input.error(line, "1", message))
              : value);
    }
    return values.toArray();
  }
}
