package dev.nadir.cli.denoise;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.nadir.cli.report.Chart;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.SpreadsheetText;
import dev.nadir.io.Dataset;
import dev.nadir.linalg.Dense;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A signal beside its smoothed values and the kept columns, as CSV, a table or charts. */
final class SmoothedSignal {
  private final Dataset data;
  private final double[] signal, smooth;

  SmoothedSignal(Dataset data, double[] smooth) {
    this.data = data;
    this.smooth = smooth;
    signal = data.target();
  }

  void writeCsv(Writer out) {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
    csv.writeRecord(csvLine(data.kept().keySet(), "signal", "smoothed"));
    for (int i = 0; i < signal.length; i++) {
      csv.writeRecord(csvLine(kept(i), Double.toString(signal[i]), Double.toString(smooth[i])));
    }
  }

  private static List<String> csvLine(Collection<String> kept, String... own) {
    List<String> cells = SpreadsheetText.escapeFormulas(List.copyOf(kept));
    Collections.addAll(cells, own);
    return cells;
  }

  Table table() {
    List<String> headers = new ArrayList<>(List.of("row"));
    headers.addAll(data.kept().keySet());
    Collections.addAll(headers, "signal", "smoothed");
    Table table = new Table(headers.toArray(String[]::new));
    for (int i = 0; i < signal.length; i++) {
      List<Object> cells = new ArrayList<>(List.of(i + 1));
      cells.addAll(kept(i));
      Collections.addAll(cells, signal[i], smooth[i]);
      table.row(cells.toArray());
    }
    return table;
  }

  Chart chart() {
    return new Chart("Signal", "row", data.targetName())
        .points("data", rows(), signal)
        .line("smoothed", rows(), smooth);
  }

  Chart residuals() {
    return new Chart("Residuals", "row", "residual")
        .points("residual", rows(), Dense.plus(signal, -1, smooth));
  }

  private double[] rows() {
    return IntStream.rangeClosed(1, signal.length).asDoubleStream().toArray();
  }

  private List<String> kept(int row) {
    return data.kept().values().stream().map(column -> column.get(row)).toList();
  }
}
