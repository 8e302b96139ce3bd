package dev.nadir.cli.predict;

import java.util.List;

/** Takes the prediction of each row while its reader stands on that row. */
interface PredictionSink {
  /** Takes the cells that were to be kept, and a value for each output. */
  void add(List<String> kept, double[] prediction);

  /** Takes a row that has no prediction. */
  void addEmpty(List<String> kept);
}
