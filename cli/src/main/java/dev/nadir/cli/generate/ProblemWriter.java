package dev.nadir.cli.generate;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Streams a synthetic problem in each format. Every method draws the same rows afresh. */
record ProblemWriter(ProblemFlags flags) {
  /** The magic, the version and the header's length. */
  private static final int NPY_PREAMBLE = 10;

  private static final int NPY_DATA_START = 128;

  void csv(Writer out) throws IOException {
    for (int j = 1; j <= flags.columns; j++) {
      out.write("x" + j + ",");
    }
    out.write("y\n");
    PlantedModel model = new PlantedModel(flags);
    for (int i = 0; i < flags.rows; i++) {
      model.nextRow();
      for (double value : model.denseRow()) {
        out.append(text(value)).append(',');
      }
      out.append(text(model.target)).append('\n');
    }
  }

  void libsvm(Writer out) throws IOException {
    PlantedModel model = new PlantedModel(flags);
    for (int i = 0; i < flags.rows; i++) {
      model.nextRow();
      out.write(text(model.target));
      for (int k = 0; k < model.size; k++) {
        out.write(" " + (model.columns[k] + 1) + ":" + text(model.values[k]));
      }
      out.write('\n');
    }
  }

  /** Writes the features, or else the target, as float64. */
  void array(OutputStream out, boolean features) throws IOException {
    String shape = flags.rows + "," + (features ? " " + flags.columns : "");
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    String padding = " ".repeat(NPY_DATA_START - NPY_PREAMBLE - header.length() - 1) + "\n";
    out.write(
        new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_DATA_START - NPY_PREAMBLE, 0});
    out.write((header + padding).getBytes(StandardCharsets.US_ASCII));
    ByteBuffer row =
        ByteBuffer.allocate(Double.BYTES * (features ? flags.columns : 1))
            .order(ByteOrder.LITTLE_ENDIAN);
    PlantedModel model = new PlantedModel(flags);
    for (int i = 0; i < flags.rows; i++) {
      model.nextRow();
      row.asDoubleBuffer().put(features ? model.denseRow() : new double[] {model.target});
      out.write(row.array());
    }
  }

  void coefficients(OutputStream out) throws IOException {
    StringBuilder table = new StringBuilder("feature,coefficient\n");
    for (Map.Entry<Integer, Double> entry : new PlantedModel(flags).coefficients.entrySet()) {
      table.append("x" + (entry.getKey() + 1) + "," + text(entry.getValue()) + "\n");
    }
    out.write(table.toString().getBytes(StandardCharsets.US_ASCII));
  }

  private static String text(double value) {
    return value == (long) value
        ? Long.toString((long) value)
        : BigDecimal.valueOf(Math.round(value * PlantedModel.SCALE), PlantedModel.DECIMALS)
            .toPlainString();
  }
}
