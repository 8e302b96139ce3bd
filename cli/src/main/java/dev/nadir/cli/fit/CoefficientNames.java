package dev.nadir.cli.fit;

import dev.nadir.cli.report.Table;
import dev.nadir.model.Fit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit's coefficients that are not zero, under the names of their features and outputs. */
record CoefficientNames(List<String> features) {
  /** Returns the JSON keys of the intercepts and coefficients. */
  Map<String, Object> json(Fit fit) {
    Map<String, Object> fields = new LinkedHashMap<>(),
        intercepts = new LinkedHashMap<>(),
        byOutput = new LinkedHashMap<>();
    List<String> outputs = fit.outputNames();
    for (int a = 0; a < outputs.size(); a++) {
      intercepts.put(outputs.get(a), fit.intercept(a));
      byOutput.put(outputs.get(a), of(fit, a));
    }
    fields.put(
        outputs.isEmpty() ? "intercept" : "intercepts",
        outputs.isEmpty() ? fit.intercept() : intercepts);
    fields.put("coefficients", outputs.isEmpty() ? of(fit, 0) : byOutput);
    return fields;
  }

  private Map<String, Double> of(Fit fit, int output) {
    double[] all = fit.coefficients(output);
    Map<String, Double> named = new LinkedHashMap<>();
    for (int j : fit.support()) {
      if (all[j] != 0) {
        named.put(features.get(j), all[j]);
      }
    }
    return named;
  }

  /** Returns a column for each output, or for the coefficients and any standard errors. */
  Table table(Fit fit) {
    List<String> outputs = fit.outputNames(), headers = new ArrayList<>(List.of("feature"));
    headers.addAll(outputs.isEmpty() ? List.of("coefficient") : outputs);
    List<double[]> columns =
        new ArrayList<>(
            IntStream.range(0, headers.size() - 1).mapToObj(fit::coefficients).toList());
    fit.standardErrors()
        .ifPresent(
            errors -> {
              headers.add("standard error");
              columns.add(errors);
            });
    Table table = new Table(headers.toArray(String[]::new));
    if (!outputs.isEmpty()) {
      table.row(
          Stream.concat(
                  Stream.of("(intercept)"),
                  IntStream.range(0, outputs.size()).mapToObj(fit::intercept))
              .toArray());
    } else if (!Double.isNaN(fit.interceptStandardError())) {
      table.row("(intercept)", fit.intercept(), fit.interceptStandardError());
    }
    for (int j : fit.support()) {
      table.row(
          Stream.concat(Stream.of(features.get(j)), columns.stream().map(column -> column[j]))
              .toArray());
    }
    return table;
  }
}
