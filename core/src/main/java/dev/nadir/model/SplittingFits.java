package dev.nadir.model;

import java.util.Map;

/** The splitting methods that fit a linear model. */
final class SplittingFits {
  private SplittingFits() {}

  static void addTo(Map<String, MethodFactory> methods) {}
}
