package dev.nadir.cli.predict;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import dev.nadir.cli.shell.SpreadsheetText;
import dev.nadir.model.SavedModel;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Writes one line of CSV per row of data: the kept cells, then the prediction. */
final class Predictions implements PredictionSink {

  /** The probability above which the second class is predicted. */
  private static final double CLASS_THRESHOLD = 0.5;

  private final CsvWriter csv;
  private final List<String> classes;
  private final int outputs;
  private long notFinite;

  Predictions(Writer out, List<String> keptNames, SavedModel model) {
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(QuoteStrategies.EMPTY)
            .bufferSize(0)
            .build(out);
    classes = SpreadsheetText.escapeFormulas(model.classes());
    String value = !classes.isEmpty() ? "probability" : "prediction";
    List<String> names = model.outputNames().stream().map(name -> value + "_" + name).toList();
    outputs = Math.max(1, names.size());
    write(
        keptNames,
        names.isEmpty() ? List.of(value) : SpreadsheetText.escapeFormulas(names),
        "class");
  }

  @Override
  public void add(List<String> kept, double[] prediction) {
    List<String> values = new ArrayList<>();
    int likeliest = outputs == 1 && prediction[0] > CLASS_THRESHOLD ? 1 : 0;
    for (int a = 0; a < outputs; a++) {
      if (!Double.isFinite(prediction[a])) {
        notFinite++;
        addEmpty(kept);
        return;
      }
      values.add(Double.toString(prediction[a]));
      likeliest = a > 0 && prediction[a] > prediction[likeliest] ? a : likeliest;
    }
    write(kept, values, classes.isEmpty() ? "" : classes.get(likeliest));
  }

  /** Keeps the output in line with the input. */
  @Override
  public void addEmpty(List<String> kept) {
    write(kept, Collections.nCopies(outputs, ""), "");
  }

  long notFinite() {
    return notFinite;
  }

  private void write(List<String> kept, List<String> values, String label) {
    List<String> cells = SpreadsheetText.escapeFormulas(kept);
    cells.addAll(values);
    if (!classes.isEmpty()) {
      cells.add(label);
    }
    csv.writeRecord(cells);
  }
}
