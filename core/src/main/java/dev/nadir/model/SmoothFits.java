package dev.nadir.model;

import java.util.Map;

/** The line-search and second-order methods that fit a linear model. */
final class SmoothFits {
  private SmoothFits() {}

  static void addTo(Map<String, MethodFactory> methods) {}
}
