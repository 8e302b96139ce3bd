package dev.nadir.cli.fit;

import dev.nadir.io.Dataset;
import dev.nadir.linalg.Dense;
import dev.nadir.model.Fit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Coefficients times their features' weighted standard deviations, whatever the features' units.
 */
final class StandardizedCoefficients {
  private final Dataset data;

  /** Only of the features that enter a fit, which may be few of very many. */
  private final Map<Integer, Double> deviations = new HashMap<>();

  StandardizedCoefficients(Dataset data) {
    this.data = data;
  }

  /** Returns those that are finite and not zero, of all outputs, by name. */
  Map<String, Double> of(Fit fit) {
    Map<String, Double> named = new LinkedHashMap<>();
    List<String> outputs = fit.outputNames();
    for (int a = 0; a < Math.max(1, outputs.size()); a++) {
      double[] coefficients = fit.coefficients(a);
      String suffix = outputs.isEmpty() ? "" : " for " + outputs.get(a);
      for (int j : fit.support()) {
        double value = coefficients[j] * deviations.computeIfAbsent(j, this::deviation);
        if (value != 0 && Double.isFinite(value)) {
          named.put(data.names().get(j) + suffix, value);
        }
      }
    }
    return named;
  }

  private double deviation(int feature) {
    double[] column = new double[data.features().rows()];
    data.features().copyColumn(feature, column);
    double[] given = data.weights();
    double[] weights = given == null ? Dense.filled(column.length, 1) : given;
    double total = Arrays.stream(weights).sum(), mean = Dense.dot(weights, column) / total;
    Arrays.setAll(column, i -> Math.sqrt(weights[i]) * (column[i] - mean));
    return Dense.norm(column) / Math.sqrt(total);
  }
}
