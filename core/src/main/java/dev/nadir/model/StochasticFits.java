package dev.nadir.model;

import java.util.Map;

/** The stochastic methods that fit a linear model. */
final class StochasticFits {
  private StochasticFits() {}

  static void addTo(Map<String, MethodFactory> methods) {}
}
